using System.Numerics.Tensors;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Patterns;

/// <summary>A field at evenly spaced phases of one period, cubic in between.</summary>
internal sealed class Film(int frames, int size)
{
    public double[][] Frames { get; } = [.. Enumerable.Range(0, frames).Select(_ => new double[size])];

    public void At(double phase, Span<double> field)
    {
        double position = Angle.Wrap(phase) * frames / Math.Tau;
        int k = (int)position;
        var (a, b, c, d) = Cubic.Weights(position - k);
        TensorPrimitives.Multiply(Frames[(k + frames - 1) % frames], a, field);
        TensorPrimitives.MultiplyAdd(Frames[k % frames], b, field, field);
        TensorPrimitives.MultiplyAdd(Frames[(k + 1) % frames], c, field, field);
        TensorPrimitives.MultiplyAdd(Frames[(k + 2) % frames], d, field, field);
    }

    public double[] At(double phase)
    {
        var field = new double[size];
        At(phase, field);
        return field;
    }
}
