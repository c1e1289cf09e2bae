using System.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Populations.Theory;

/// <summary>The course of an infinite all-to-all population, as equations for the means z_n of e^(inθ).</summary>
internal sealed class DensityFlow
{
    /// <summary>A density that needs more harmonics is so sharp that the noise hardly matters.</summary>
    private const int MostModes = 128;

    /// <summary>Steps × modes × harmonics: about a second.</summary>
    private const double MostWork = 2e7;

    /// <summary>The sharpest start that the modes can hold.</summary>
    private const double Sharpest = 0.95;

    private readonly Population _population;
    private readonly Complex[] _gamma;
    private readonly double[] _peaks;
    private readonly double _fastest;
    private readonly int _size;

    private DensityFlow(Population population)
    {
        (_population, _gamma, _peaks) = (population, population.Law.Gamma, population.Frequencies.Peaks);
        double pull = Math.Abs(population.Strength) * population.Law.Slope, width = population.Frequencies.HalfWidth;

        // A cluster has the variance D/pull, so its harmonics fall as exp(−n² D / (2 pull)): to e^−12 at the last.
        _size = IsNoisy
            ? (int)Math.Min(2 * MostModes, 12 + _gamma.Length + Math.Sqrt(24 * pull / population.Diffusion))
            : _peaks.Length;
        _fastest = IsNoisy ? _size * (_size * population.Diffusion + width + pull) / 2 : 10 * (pull + width + _peaks.Max());
    }

    public bool IsNoisy => _population.Diffusion > 0;

    public string Name => IsNoisy ? "Fokker-Planck" : "Ott-Antonsen";

    /// <summary>
    /// Ott and Antonsen's equation for Lorentzian frequencies and a sinusoidal Γ; with noise, Fokker and Planck's for any Γ and
    /// identical or Lorentzian frequencies. Null where neither applies, or can be followed for so long.
    /// </summary>
    public static DensityFlow? Of(Population population, double duration)
    {
        int peaks = population.Frequencies.Peaks.Length;
        bool fits = population.Diffusion > 0 ? peaks == 1 : peaks > 0 && population.Law.Gamma.Length == 2;
        return fits && population.IsAllToAll && population.Delay == 0
            && new DensityFlow(population) is { _size: <= MostModes } flow
            && duration * flow._fastest * flow._size * flow._gamma.Length <= MostWork ? flow : null;
    }

    /// <summary>R at each time from its value at the first; with noise also the last density, against the mean phase.</summary>
    public (double[] Orders, PeriodicCurve? Density) Follow(double start, IReadOnlyList<double> times)
    {
        // Chance gives each harmonic of N phases a size of 1/√N, from which clusters can grow.
        double seed = 1 / Math.Sqrt(_population.Nodes);
        Complex[] z = [.. Enumerable.Range(1, _size).Select(n => !IsNoisy ? start
            : n > 1 && n < _gamma.Length ? Math.Max(seed, Math.Pow(Math.Min(start, Sharpest), n * n))
            : Math.Pow(Math.Min(start, Sharpest), n * n))];
        Complex[] trial = new Complex[_size], slope = new Complex[_size], sum = new Complex[_size];
        var orders = new double[times.Count];
        for (int k = 0; k < orders.Length; k++)
        {
            double interval = k == 0 ? 0 : times[k] - times[k - 1], steps = Math.Ceiling(interval * _fastest);
            for (int taken = 0; taken < steps; taken++)
                Step(z, interval / steps, trial, slope, sum);
            orders[k] = Order(z).Magnitude;
        }

        Complex[] terms =
            [1, .. z.Select((mean, k) => Complex.Conjugate(mean) * Complex.FromPolarCoordinates(1, (k + 1) * z[0].Phase))];
        return (orders, IsNoisy ? Harmonics.Curve(Array.ConvertAll(terms, term => term / Math.Tau), 2 * MostModes + 2) : null);
    }

    private Complex Order(Complex[] z) => IsNoisy || z.Length == 1 ? z[0] : (z[0] + z[1]) / 2;

    private void Step(Complex[] z, double step, Complex[] trial, Complex[] slope, Complex[] sum)
    {
        for (int stage = 0; stage < 4; stage++)
        {
            Rates(stage == 0 ? z : trial, slope);
            for (int i = 0; i < z.Length; i++)
            {
                sum[i] = stage == 0 ? slope[i] : sum[i] + (stage == 3 ? 1 : 2) * slope[i];
                trial[i] = z[i] + (stage == 2 ? step : step / 2) * slope[i];
            }
        }

        for (int i = 0; i < z.Length; i++)
            z[i] += step / 6 * sum[i];
    }

    // z_n′ = −(n²D + nγ) z_n + inK Σ Γ_m z*_m z_(n+m) over m ≠ 0, in the frame that turns with the centre and with Γ's mean.
    // Without noise z_n = z_1^n closes it, for each Lorentzian by itself.
    private void Rates(Complex[] z, Complex[] rates)
    {
        double width = _population.Frequencies.HalfWidth, strength = _population.Strength;
        for (int i = 0; i < z.Length; i++)
        {
            int n = IsNoisy ? i + 1 : 1;
            var drive = Complex.Zero;
            for (int m = 1; m < _gamma.Length; m++)
            {
                var force = _gamma[m] * Complex.Conjugate(IsNoisy ? z[m - 1] : Order(z));
                drive += IsNoisy ? force * Mean(n + m) + Complex.Conjugate(force) * Mean(n - m)
                    : force * z[i] * z[i] + Complex.Conjugate(force);
            }

            rates[i] = new Complex(-n * (n * _population.Diffusion + width), IsNoisy ? 0 : _peaks[i]) * z[i]
                + new Complex(0, n * strength) * drive;
        }

        Complex Mean(int n) => n == 0 ? 1 : Math.Abs(n) > z.Length ? 0 : n > 0 ? z[n - 1] : Complex.Conjugate(z[-n - 1]);
    }
}
