using MathNet.Numerics.Distributions;

namespace PhaseFit.Reporting.Studies;

internal enum CurveKind
{
    Z,
    Gamma,
    Waveform,
}

/// <summary>What must agree for curves to be averaged. The subject is empty where a recording has only one such curve.</summary>
internal sealed record CurveKey(CurveKind Kind, string Subject, string Unit)
{
    public string KindName => Kind.ToString().ToLowerInvariant();
}

/// <summary>The mean and spread of one curve over a group's recordings, each with the same weight (Welford's update).</summary>
internal sealed class GroupCurve(string group, CurveKey key, int grid)
{
    private const int MostExamples = 20;

    private readonly double[] _mean = new double[grid], _squares = new double[grid];
    private readonly List<PeriodicCurve> _examples = [];

    public string Group => group;

    public CurveKey Key => key;

    public int Count { get; private set; }

    public int Detected { get; private set; }

    /// <summary>The first few curves, to be drawn behind the mean.</summary>
    public IReadOnlyList<PeriodicCurve> Examples => _examples;

    /// <summary>With a band of one standard deviation between recordings, where there are several.</summary>
    public PeriodicCurve WithSpread => WithBand(deviations: 1);

    /// <summary>With the mean's pointwise 95% band, from Student's t, where there are several recordings.</summary>
    public PeriodicCurve WithConfidence =>
        WithBand(Count < 2 ? 0 : StudentT.InvCDF(0, 1, Count - 1, 0.975) / Math.Sqrt(Count));

    /// <summary>NaN for a single recording.</summary>
    public double Deviation(int index) => Math.Sqrt(_squares[index] / (Count - 1));

    public void Add(PeriodicCurve curve, bool isDetected)
    {
        var values = curve.Resample(_mean.Length).Value;
        (Count, Detected) = (Count + 1, Detected + (isDetected ? 1 : 0));
        for (int i = 0; i < _mean.Length; i++)
        {
            double step = values[i] - _mean[i];
            _mean[i] += step / Count;
            _squares[i] += step * (values[i] - _mean[i]);
        }

        if (_examples.Count < MostExamples)
            _examples.Add(new(values.AsSpan()));
    }

    private PeriodicCurve WithBand(double deviations) =>
        Count < 2 ? new(_mean) : PeriodicCurve.WithMargin(_mean, i => deviations * Deviation(i));
}
