using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Stimuli;

/// <summary>What the cycles without a stimulus say about the oscillator's own speed in the cycles near them.</summary>
internal sealed class QuietCycles
{
    private const double QuietEnergy = 0.01, Deviations = 2;
    private const int Fewest = 10;

    private readonly CycleTable _table;
    private readonly double[] _periods = [];
    private readonly double _spread;

    public QuietCycles(Experiment experiment)
    {
        _table = experiment.Table;
        int[] quiet = Array.FindAll(_table.Sample(CycleEquations.PilotCycles), IsQuiet);
        if (quiet.Length < Fewest)
            return;
        double[] shares = _table.LocalMeans(k => IsQuiet(k) ? 1 : 0);
        _periods = _table.LocalMeans(k => IsQuiet(k) ? _table[k].Length : 0);
        for (int k = 0; k < _periods.Length; k++)
            _periods[k] = shares[k] > 0.05 ? _periods[k] / shares[k] : double.NaN;
        _spread = Deviations * Statistics.Rms([.. quiet.Select(k => _table[k].Length / _periods[k] - 1).Where(double.IsFinite)]);

        bool IsQuiet(int k) => experiment.Energy(k) < QuietEnergy;
    }

    /// <summary>
    /// The turns that the oscillator can have made by itself during cycle k; unbounded without quiet neighbours.
    /// </summary>
    public (double Least, double Most) TurnsOf(int k)
    {
        double turns = _periods.Length > 0 ? _table[k].Length / _periods[k] : double.NaN;
        return double.IsNaN(turns + _spread)
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : (turns * (1 - _spread), turns * (1 + _spread));
    }
}
