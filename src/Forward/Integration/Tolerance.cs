namespace PhaseFit.Forward.Integration;

/// <summary>The error that one step may make in variable i: Relative · (|x_i| + Floors[i]).</summary>
internal sealed record Tolerance(double Relative, double[] Floors)
{
    public double Of(int variable, double before, double after) =>
        Relative * (Math.Max(Math.Abs(before), Math.Abs(after)) + Floors[variable]);
}
