using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wfdb;

/// <summary>Shows a file of format 212 (two samples in three bytes), 310 or 311 (three in four) as 16-bit integers.</summary>
internal sealed class PackedSamples(InputFile file, int format) : IBytes
{
    private readonly int _groupBytes = format == 212 ? 3 : 4;
    private readonly int _groupSamples = format == 212 ? 2 : 3;

    /// <summary>A last, partial group holds one sample in two bytes or, in format 311, two in three.</summary>
    public long Length => 2 * (file.Length / _groupBytes * _groupSamples
        + (file.Length % _groupBytes) switch { < 2 => 0, 3 when format == 311 => 2, _ => 1 });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(long offset, Span<byte> buffer)
    {
        var (group, place) = Math.DivRem(offset / 2, _groupSamples);
        int bytes = (buffer.Length / 2 / _groupSamples + 2) * _groupBytes;
        byte[] packed = ArrayPool<byte>.Shared.Rent(bytes + 1);
        file.Read(group * _groupBytes, packed.AsSpan(0, (int)Math.Min(bytes, file.Length - group * _groupBytes)));
        for (int at = 0, to = 0; to < buffer.Length; at += _groupBytes, place = 0)
        {
            // A vector takes 16 bytes and uses 12, so the last samples are left to the plain loop.
            for (; format == 212 && place == 0 && BitConverter.IsLittleEndian && to + 24 < buffer.Length; at += 12, to += 16)
                UnpackEight(Vector128.Create<byte>(packed.AsSpan(at))).AsByte().CopyTo(buffer[to..]);
            uint word = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(at));
            for (; place < _groupSamples && to < buffer.Length; place++, to += 2)
                BinaryPrimitives.WriteInt16LittleEndian(buffer[to..], (short)Sample(word, (int)place));
        }

        ArrayPool<byte>.Shared.Return(packed);
    }

    // Each lane gets its sample's low byte and the shared byte, whose lower half is the first sample's top.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> UnpackEight(Vector128<byte> packed)
    {
        var order = Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10);
        var lanes = Vector128.Shuffle(packed, order).AsInt16();
        var seconds = Vector128.ConditionalSelect(Vector128.Create((short)0xFF), lanes, lanes >> 4);
        return Vector128.ConditionalSelect(Vector128.Create(0xFFFF).AsInt16(), lanes << 4 >> 4, seconds);
    }

    // Shifting up to the top bit and back extends the sign.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Sample(uint word, int place) => format switch
    {
        212 => (int)((place == 0 ? word : ((word >> 4) & 0xF00) | ((word >> 16) & 0xFF)) << 20) >> 20,
        310 => (int)((place < 2 ? word >> (1 + 16 * place) : ((word >> 11) & 0x1F) | (word >> 27 << 5)) << 22) >> 22,
        _ => (int)(word >> (10 * place) << 22) >> 22,
    };
}
