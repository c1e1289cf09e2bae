namespace PhaseFit.Support;

public static class RandomExtensions
{
    /// <summary>A standard normal value, by Box and Muller's transform.</summary>
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
