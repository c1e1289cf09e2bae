using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Ingest.Binary;

/// <summary>Turns stored numbers into physical values, in place.</summary>
internal delegate void Conversion(Span<double> values);

internal static class Conversions
{
    /// <summary>gain · stored + offset; the stored value <paramref name="missing"/> becomes NaN.</summary>
    public static Conversion Linear(double gain, double offset, double missing = double.NaN) =>
        values => Scale(values, gain, offset, missing);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(Span<double> values, double gain, double offset, double missing)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var (offsets, missings, nans) = (Vector.Create(offset), Vector.Create(missing), Vector.Create(double.NaN));
        foreach (ref var vector in vectors)
            vector = Vector.ConditionalSelect(Vector.Equals(vector, missings), nans, gain * vector + offsets);
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value = value == missing ? double.NaN : gain * value + offset;
    }
}
