namespace PhaseFit.Forward.Cycles;

/// <summary>∫ trace J dt along an orbit, by Lobatto's five points, halving where a kink in the rates makes J jump.</summary>
internal sealed class TraceIntegral(Orbit orbit)
{
    /// <summary>Halving stops when it changes a stretch's integral by less than this, or this share of it.</summary>
    private const double Agreement = 1e-10;

    private const int MostHalvings = 30;

    /// <summary>On [−1, 1]. The rule includes the ends, so no jump can hide beside them.</summary>
    private static readonly (double Node, double Weight)[] Rule =
        [(-1, 0.1), (-Math.Sqrt(3.0 / 7), 49.0 / 90), (0, 32.0 / 45), (Math.Sqrt(3.0 / 7), 49.0 / 90), (1, 0.1)];

    private readonly double[] _state = new double[orbit.Dimension], _jacobian = new double[orbit.Dimension * orbit.Dimension];

    public double Over(double from, double to) => Refined(from, to, Estimate(from, to), MostHalvings);

    private double Refined(double from, double to, double whole, int halvings)
    {
        double middle = (from + to) / 2, first = Estimate(from, middle), second = Estimate(middle, to);
        return halvings > 0 && Math.Abs(first + second - whole) > Agreement * (1 + Math.Abs(whole))
            ? Refined(from, middle, first, halvings - 1) + Refined(middle, to, second, halvings - 1)
            : first + second;
    }

    private double Estimate(double from, double to)
    {
        double half = (to - from) / 2, sum = 0;
        foreach (var (node, weight) in Rule)
        {
            orbit.Path.At(from + half * (1 + node), _state);
            orbit.Field.Jacobian(0, _state, _jacobian);
            for (int k = 0; k < _jacobian.Length; k += _state.Length + 1)
                sum += weight * _jacobian[k];
        }

        return half * sum;
    }
}
