using System.Numerics;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Tests;

/// <summary>
/// Full van der Pol oscillators, x′ = y + σξ and y′ = (1 − x²) y − x + K (⟨y⟩ − y), in Runge-Kutta steps with the noise held.
/// </summary>
internal sealed class NoisyPopulation(float coupling, float noise)
{
    public const float Step = 0.1f;

    private const int Members = 16_384;

    /// <summary>Each step reads a stretch of these, from a random place.</summary>
    private static readonly float[] Normals = Draw(1 << 20);

    private float[] X { get; init; } = [.. Enumerable.Repeat(2f, Members)];

    private float[] Y { get; init; } = new float[Members];

    public NoisyPopulation Kicked(float size) => new(coupling, noise) { X = Array.ConvertAll(X, x => x + size), Y = [.. Y] };

    /// <summary>⟨x⟩ at the start of each step.</summary>
    public double[] Run(int steps, int seed)
    {
        var (random, means, mean, speed) = (new Random(seed), new double[steps], X.Average(), Y.Average());
        float before = speed;
        for (int step = 0; step < steps; step++)
        {
            means[step] = mean;
            var field = new Vector<float>(coupling * (speed + (speed - before) / 2));
            Vector<float> xs = default, ys = default;
            for (int i = 0, from = random.Next(Normals.Length - Members); i < Members; i += Vector<float>.Count)
            {
                Vector<float> x = new(X, i), y = new(Y, i), one = Vector<float>.One;
                var push = noise / MathF.Sqrt(Step) * new Vector<float>(Normals, from + i);
                Vector<float> p = x, q = y, dx = default, dy = default;
                for (int stage = 0; stage < 4; stage++)
                {
                    Vector<float> a = q + push, b = (one - p * p) * q - p + field - coupling * q;
                    float weight = stage is 0 or 3 ? Step / 6 : Step / 3, ahead = stage < 2 ? Step / 2 : Step;
                    dx += weight * a;
                    dy += weight * b;
                    p = x + ahead * a;
                    q = y + ahead * b;
                }

                (x + dx).CopyTo(X, i);
                (y + dy).CopyTo(Y, i);
                xs += x + dx;
                ys += y + dy;
            }

            (before, mean, speed) = (speed, Vector.Sum(xs) / Members, Vector.Sum(ys) / Members);
        }

        return means;
    }

    /// <summary>The angle of a signal's first harmonic just after its end, from a window of about four periods.</summary>
    public static double AngleAfter(double[] signal, double omega)
    {
        int count = (int)(4 * Math.Tau / omega / Step);
        return Angle.Wrap(signal[^count..].Select((value, k) => Complex.FromPolarCoordinates(
            value * Math.Pow(Math.Sin(Math.PI * k / count), 2), omega * (count - k) * Step)).Aggregate(Complex.Add).Phase);
    }

    private static float[] Draw(int count)
    {
        var random = new Numerics.RandomStream(1);
        float[] half = [.. Enumerable.Range(0, count / 2).Select(_ => (float)random.Normal())];
        return [.. half, .. half.Select(value => -value)];
    }
}
