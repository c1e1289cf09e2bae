using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// The leading Floquet multipliers of a delay cycle. A deviation's history is a table, cubic between its points. It is cut
/// into pieces at the cycle's own steps, so that it is fine where the cycle is sharp and may jump where the cycle does.
/// </summary>
internal sealed class DelayMultipliers
{
    private const double StepTolerance = 1e-8;

    /// <summary>The fewest points of a piece, and of the whole history.</summary>
    private const int PiecePoints = 5, HistoryPoints = 256;

    /// <summary>Of the monodromy: at first, and where the leading multiplier has not converged by then.</summary>
    private const int Applications = 18, MoreApplications = 48;

    /// <summary>The shortest piece, as a share of the period or the history; and how far inside its ends it is read.</summary>
    private const double ShortestPiece = 1e-3, Inside = 1e-5;

    private readonly DelayOrbit _orbit;
    private readonly Moment[] _moments;
    private readonly double[] _cuts;
    private readonly int[] _firstPoints;

    public DelayMultipliers(DelayOrbit orbit, Moment[] moments)
    {
        (_orbit, _moments) = (orbit, moments);
        double memory = DelayDeviation.Memory(orbit, moments) * (1 + ShortestPiece);
        double shortest = ShortestPiece * Math.Min(memory, orbit.Period);
        Duration = orbit.Period * Math.Max(1, Math.Floor(memory / orbit.Period));
        List<double> cuts = [-memory, .. Past(moments.Select(moment => moment.Time)), 0];
        cuts.Sort();
        foreach (double time in Past(orbit.Mesh(perStep: 1)))
        {
            if (~cuts.BinarySearch(time) is > 0 and var k && time - cuts[k - 1] > shortest && cuts[k] - time > shortest)
                cuts.Insert(k, time);
        }

        (_cuts, _firstPoints) = ([.. cuts.Distinct()], new int[cuts.Distinct().Count()]);
        for (int k = 1; k < _cuts.Length; k++)
            _firstPoints[k] = _firstPoints[k - 1] + PiecePoints + (int)(HistoryPoints * (_cuts[k] - _cuts[k - 1]) / memory);

        IEnumerable<double> Past(IEnumerable<double> times) => Enumerable.Range(1, (int)Math.Ceiling(memory / orbit.Period))
            .Reverse().SelectMany(turn => times.Select(time => time - turn * orbit.Period)).Where(time => time > -memory);
    }

    /// <summary>The whole periods that a multiplier spans. Over much less than the delay they crowd together.</summary>
    public double Duration { get; }

    /// <inheritdoc cref="Arnoldi.Logs" path="/summary"/>
    public (double Leading, double[] Converged) Logs(Budget budget)
    {
        double[] flow = Sampled((time, i) => _orbit.Rates(time)[i]);
        var logs = Arnoldi.Logs(history => Carried(history, budget), flow, Applications);
        var renewed = budget.Renewed();
        return logs is { Converged: [], Leading: > -1 }
            ? Arnoldi.Logs(history => Carried(history, renewed), flow, MoreApplications)
            : logs;
    }

    private double[] Carried(double[] history, Budget budget)
    {
        double[] sizes = _orbit.Scales.Sizes;
        var run = new DelayDeviation(_orbit, _moments, adjoint: false, Before, [.. sizes.Select((_, i) => Before(0, i))],
            new Tolerance(StepTolerance, Array.ConvertAll(sizes, size => 0.1 * size)));
        run.Advance(Duration, budget);
        return Sampled((time, i) => run.Solver.At(Duration + time, i));

        double Before(double time, int variable)
        {
            int k = Math.Clamp(Sorted.LastAtOrBelow<double>(_cuts, time), 0, _cuts.Length - 2);
            var piece = history.AsSpan(variable * _firstPoints[^1] + _firstPoints[k], _firstPoints[k + 1] - _firstPoints[k]);
            double share = ((time - _cuts[k]) / (_cuts[k + 1] - _cuts[k]) - Inside) / (1 - 2 * Inside);
            return sizes[variable] * Cubic.At(piece, share * (piece.Length - 1));
        }
    }

    private double[] Sampled(Func<double, int, double> deviation) =>
    [
        .. from i in Enumerable.Range(0, _orbit.Dimension)
           from k in Enumerable.Range(0, _cuts.Length - 1)
           let points = _firstPoints[k + 1] - _firstPoints[k]
           from point in Enumerable.Range(0, points)
           let time = double.Lerp(_cuts[k], _cuts[k + 1], Inside + (1 - 2 * Inside) * point / (points - 1))
           select deviation(time, i) / _orbit.Scales.Sizes[i],
    ];
}
