using PhaseFit.Ingest.Tests.Writers;
using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;
using static PhaseFit.Ingest.Tests.Writers.Instruments;

namespace PhaseFit.Ingest.Tests;

/// <summary>Whatever is cut or altered, a file gives data or an <see cref="InputException"/>.</summary>
public sealed class DamageTests
{
    private const int Rounds = 120;

    private static readonly Dictionary<string, Func<byte[]>> Samples = new()
    {
        ["a.wav"] = () => Riff(WavFormat(1, 2, 16), Chunk("cue ", Of(1, 7, 0, 0, 0, 0, 3)), Chunk("data", Of(1, 2, 3, 4))),
        ["a.edf"] = () => EdfTests.WithGap,
        ["a.bdf"] = () => Instruments.Edf("24BIT", [new("Status", 2)], Int24(0, 5), Int24(0, 9)),
        ["1.abf"] = () => Instruments.Abf(1),
        ["2.abf"] = () => Instruments.Abf(2),
        ["a.tdms"] = () => TdmsTests.Incremental(new()),
        ["daqmx.tdms"] = () => TdmsTests.Scaled("Linear"),
        ["r.hea"] = () => Utf8("r 2 360 4\nr.dat 212x2 200(1)/mV 11 0 0 0 0 a\nr.dat 212:1 200 11 0 0 0 0 b\n"),
        ["r.atr"] = () => WfdbTests.Annotations,
        ["a.npy"] = () => Npy("[('t', '<f8'), ('v', '<i4', (2,))]", "3,", Of(0.0, 5, 1, 4, 3, 6)),
        ["a.npz"] = () => Zip(("v.npy", Npy(3, 1, 2)), ("fs.npy", Npy(5))),
        ["4.mat"] = () => [.. Mat4("dt", 0.5), .. Mat4("A", 3, 1, 2)],
        ["5.mat"] = () => ContainerTests.Structs,
        ["73.mat"] = Hdf5Tests.Mat73,
        ["a.h5"] = () => Hdf5Tests.Groups,
        ["a.xlsx"] = () => Xlsx(("One", "time|a\n0|1\n1|2")),
        ["a.gz"] = () => Gzip(Npy("'<f8'", "3, 2", Of(0, 5, 0.5, 4, 1, 6))),
        ["blocks.txt"] = () => Utf8(ExportTests.Blocks),
        ["a.atf"] = () => Utf8(ExportTests.Sweeps),
        ["a.log"] = () => Utf8(Files.Rows(8, i => $"12:00:0{i} -> x:{i % 3},y:2")),
    };

    public static TheoryData<string> Names => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_gives_data_or_a_clear_error(string name)
    {
        using var folder = new ScratchFolder();
        folder.Write("r.dat", Of(1L, 2, 3));
        folder.Write("r.hea", Samples["r.hea"]());
        byte[] sound = Samples[name]();
        int[] telling = [.. Enumerable.Range(0, sound.Length).Where(i => sound[i] is not (0 or (byte)' '))];
        Assert.True(IsRead(sound));

        var random = new Random(1);
        int refused = Enumerable.Range(0, Rounds).Count(round => !IsRead(round % 4 == 0 ? Cut() : Altered()));
        Assert.InRange(refused, 1, Rounds);

        byte[] Cut() => sound[..random.Next(sound.Length)];

        // Near the bytes that say something, and often to an extreme.
        byte[] Altered()
        {
            byte[] bytes = [.. sound];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int at = Math.Min(telling[random.Next(telling.Length)] + random.Next(4), bytes.Length - 1);
                bytes[at] = (byte)(random.Next(2) == 0 ? random.Next(256) : "\0\u007F\u00FF09-"[random.Next(6)]);
            }

            return bytes;
        }

        bool IsRead(byte[] bytes)
        {
            string path = folder.Write(name, bytes);
            try
            {
                var summary = RecordingFile.Inspect(path);
                if (summary.Channels.Count > 0)
                    Assert.Equal(summary.Channels[0].Samples, RecordingFile.ReadSegments(path).Sum(one => one.Time().Count));
                return true;
            }
            catch (InputException error)
            {
                Assert.Contains(name, error.Message);
                return false;
            }
        }
    }
}
