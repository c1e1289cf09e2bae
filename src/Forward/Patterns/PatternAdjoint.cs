using System.Numerics.Tensors;

namespace PhaseFit.Forward.Patterns;

/// <summary>
/// Z(r; θ): the periodic solution of −∂Z/∂t = JᵀZ + D ∇²Z with ∫ Z·∂X/∂t dr = ω, run backwards until it repeats.
/// </summary>
internal sealed class PatternAdjoint
{
    /// <summary>The change of Z's direction in a period at which it repeats.</summary>
    private const double Periodic = 1e-6;

    /// <summary>The leading ln |μ| turns the last period's change into what remains of Z's transient.</summary>
    public PatternAdjoint(
        Medium medium, PatternOrbit orbit, double leading, Action<string, double>? progress, CancellationToken cancellation)
    {
        var (film, period, steps, _, sizes) = orbit;
        int frames = film.Frames.Length, stride = steps / frames;
        double[] state = new double[medium.Size], flow = medium.RatesAt(film.Frames[0]);
        double omega = Math.Tau / period, stateTime = double.NaN, gap = 1;
        var stepper = new FieldStepper(medium.Size, (time, z, rates) =>
        {
            if (time != stateTime)
                film.At(-omega * (stateTime = time), state);
            medium.AdjointRates(state, z, rates);
        }, cancellation);

        Film = new(frames, medium.Size);
        double[] field = [.. flow.Select((rate, k) => rate / Math.Pow(sizes[k / medium.Lattice.Cells], 2))];
        Normalise(field);
        while (gap > Periodic && !stepper.IsSpent)
        {
            progress?.Invoke("Solving the adjoint equation", Math.Clamp(Math.Log(gap) / Math.Log(Periodic), 0, 1));
            stepper.Advance(field, period, steps, k =>
            {
                if (k % stride == 0)
                    field.CopyTo(Film.Frames[(frames - k / stride) % frames], 0);
            });
            Normalise(field);
            gap = TensorPrimitives.Distance<double>(field, Film.Frames[0]) / TensorPrimitives.Norm<double>(field);
        }

        // The products are constant in exact arithmetic, so their spread measures the errors of the steps and of the frames.
        double[] products = [.. film.Frames.Zip(Film.Frames, (x, z) =>
        {
            medium.Rates(x, state);
            return TensorPrimitives.Dot<double>(z, state) * medium.Lattice.Volume;
        })];
        double typical = products.Average();
        Array.ForEach(Film.Frames, z => TensorPrimitives.Multiply<double>(z, omega / typical, z));
        Normalisation = products.Max(product => Math.Abs(product / typical - 1));
        Error = Math.Max(gap / (1 - Math.Exp(leading)), Normalisation);

        void Normalise(double[] z) => TensorPrimitives.Divide<double>(z, TensorPrimitives.Dot<double>(z, flow), z);
    }

    public Film Film { get; }

    public double Normalisation { get; }

    public double Error { get; }
}
