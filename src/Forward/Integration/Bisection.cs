namespace PhaseFit.Forward.Integration;

/// <summary>Locates events, smooth or not, without allocating.</summary>
internal static class Bisection
{
    /// <summary>One for each bit of a double.</summary>
    private const int Halvings = 53;

    /// <summary>Where a condition that holds at <paramref name="from"/> and fails at <paramref name="to"/> last holds.</summary>
    public static double LastTrue<T>(double from, double to, T context, Func<double, T, bool> holds)
    {
        for (int k = 0; k < Halvings; k++)
        {
            double middle = (from + to) / 2;
            (from, to) = holds(middle, context) ? (middle, to) : (from, middle);
        }

        return from;
    }
}
