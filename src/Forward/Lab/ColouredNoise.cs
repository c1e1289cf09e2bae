using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Lab;

/// <summary>Exact samples of a stationary Ornstein-Uhlenbeck process of variance 1, so many correlation times apart.</summary>
internal sealed class ColouredNoise(double spacing, RandomStream random)
{
    private readonly double _kept = Math.Exp(-spacing), _fresh = Math.Sqrt(1 - Math.Exp(-2 * spacing));
    private double _value = random.Normal();

    public double Next() => _value = _kept * _value + _fresh * random.Normal();
}
