using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// Z of a delay cycle: the adjoint equation, run backwards until it repeats. A deviation's past still has to act, so the constant
/// that is set to ω is Hale's bilinear form, Z(t)·X′(t) + Σ ∫ Z(s + τ)·B(s + τ) X′(s) ds over t − τ &lt; s &lt; t. An event
/// after t whose cause lies before t adds weight · X′(cause) w·Z₊.
/// </summary>
internal sealed class DelayAdjoint
{
    private const double StepTolerance = 1e-10;

    /// <summary>The change in a period, as a share of Z's size, at which it repeats.</summary>
    private const double Periodic = 1e-8;

    /// <summary>Past an unlocated jump Z grows or shrinks for ever, and fails its checks after this many periods.</summary>
    private const int MostPeriods = 3000;

    /// <summary>A Z that nearly repeats is as good as its cycle allows when so many periods bring it no nearer.</summary>
    private const int MostStalls = 20;

    private const double NearlyPeriodic = 1e-6;

    private const int ComparedPoints = 16, CheckedPoints = 12, StartingPoints = 1024;

    /// <summary>Gauss and Legendre's rule of order 6, on an interval of length 1.</summary>
    private static readonly (double Share, double Weight)[] Nodes =
        [(0.5 - Math.Sqrt(0.15), 5.0 / 18), (0.5, 8.0 / 18), (0.5 + Math.Sqrt(0.15), 5.0 / 18)];

    private readonly DelayOrbit _orbit;
    private readonly Moment[] _moments;
    private readonly DelaySolver _solver;
    private readonly double _factor = 1;

    public DelayAdjoint(DelayOrbit orbit, Moment[] moments, Budget budget)
    {
        var (sizes, period) = (orbit.Scales.Sizes, orbit.Period);
        var run = new DelayDeviation(orbit, moments, adjoint: true, (_, _) => 0, new double[sizes.Length],
            new(StepTolerance, Array.ConvertAll(sizes, size => 0.01 / size)));

        // With no future and Z along X′ where that is largest, the form starts well above zero, and it keeps its value.
        double fastest = Enumerable.Range(0, StartingPoints).Select(k => period * (k + 0.5) / StartingPoints)
            .MaxBy(time => Vectors.Dot(Flow(time), Flow(time)));
        run.Advance(period - fastest, budget);
        run.Solver.Start(period - fastest, [.. SmallMatrix.Unit(Flow(fastest)).Zip(sizes, (z, size) => z / size)]);
        (_orbit, _moments, _solver) = (orbit, moments, run.Solver);
        double gap = double.PositiveInfinity, best = gap, settling = DelayDeviation.Memory(orbit, moments) + 2 * period;
        double[] before = new double[ComparedPoints * sizes.Length];
        for (int turn = 1, stalls = 0; turn <= MostPeriods && stalls < MostStalls; turn++)
        {
            run.Advance(turn * period, budget);
            double[] now = [.. before.Select((_, k) =>
                At(period * (k / sizes.Length) / ComparedPoints, k % sizes.Length) * sizes[k % sizes.Length])];
            (gap, before) = (now.Zip(before, (a, b) => Math.Abs(a - b)).Max() / now.Max(Math.Abs), now);
            (best, stalls) = gap < 0.99 * best || gap > NearlyPeriodic ? (gap, 0) : (best, stalls + 1);
            if (gap <= Periodic && _solver.Time >= settling)
                break;
        }

        double[] forms = [.. Enumerable.Range(0, CheckedPoints).Select(k => Form(period * (k + 0.5) / CheckedPoints))];
        double typical = forms.Average();
        _factor = Math.Tau / period / typical;
        Normalisation = forms.Max(form => Math.Abs(form / typical - 1));
        Error = Math.Max(gap, Normalisation);

        double[] Flow(double time) => [.. orbit.Rates(time).Zip(sizes, (rate, size) => rate / size)];
    }

    /// <summary>The largest relative error of the bilinear form on the cycle.</summary>
    public double Normalisation { get; }

    public double Error { get; }

    public double At(double time, int variable) => _factor * _solver.At(_solver.Time - _orbit.Wrap(time), variable);

    private double Form(double time)
    {
        var (equations, period) = (_orbit.Equations, _orbit.Period);
        var slopes = new double[_orbit.Dimension * equations.Inputs];
        double form = Along(_orbit.Rates(time), time);
        foreach (var alike in equations.Lags.GroupBy(entry => entry.Lag.Time))
        {
            // The integrand repeats, so each time of the cycle counts once for each of its passages within the delay.
            double[] cuts = [.. Cuts(alike.Key).Select(cut => _orbit.Wrap(cut - time)).Append(_orbit.Wrap(alike.Key))
                .Where(cut => cut < alike.Key).Append(0).Append(Math.Min(alike.Key, period)).Order().Distinct()];
            foreach (var (from, to) in cuts.Zip(cuts.Skip(1)))
            {
                double length = (to - from) * Math.Ceiling((alike.Key - (from + to) / 2) / period);
                foreach (var (share, weight) in Nodes)
                {
                    double ahead = time + double.Lerp(from, to, share);
                    double[] rates = _orbit.Rates(ahead - alike.Key);
                    _orbit.Slopes(ahead, slopes);
                    form += weight * length * Along([.. rates.Select((_, i) =>
                        alike.Sum(entry => slopes[i * equations.Inputs + entry.Input] * rates[entry.Lag.Variable]))], ahead);
                }
            }
        }

        return form + _moments.Sum(moment => moment.Causes.Sum(cause =>
            Math.Max(0, Math.Ceiling((cause.Ago - _orbit.Wrap(moment.Time - time)) / period)) * cause.Weight
            * _orbit.Rates(cause.Time - _orbit.Aside)[cause.Variable] * Along(moment.Lateness, moment.Time + _orbit.Aside)));
    }

    /// <summary>The times between which Z(t), B(t) and X′(t − τ) are all smooth.</summary>
    private IEnumerable<double> Cuts(double delay) => _orbit.Mesh(perStep: 2).SelectMany(time => new[] { time, time + delay })
        .Concat(_solver.Path.Steps.Select(step => _solver.Time - step.Start).Where(time => time < _orbit.Period));

    private double Along(double[] vector, double time) => vector.Select((entry, i) => entry * At(time, i)).Sum();
}
