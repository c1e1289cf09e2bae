namespace PhaseFit.Forward.Cycles;

/// <summary>The box that holds some states.</summary>
internal sealed class Extent(ReadOnlySpan<double> first)
{
    public double[] Low { get; } = first.ToArray();

    public double[] High { get; } = first.ToArray();

    public double Range(int variable) => High[variable] - Low[variable];

    public double Size(int variable) => Math.Max(High[variable], -Low[variable]);

    public void Include(ReadOnlySpan<double> state)
    {
        for (int i = 0; i < state.Length; i++)
            (Low[i], High[i]) = (Math.Min(Low[i], state[i]), Math.Max(High[i], state[i]));
    }
}
