using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Abf;

/// <summary>By the format's own codes.</summary>
internal enum EpochShape
{
    Off = 0,
    Step = 1,
    Ramp = 2,
    Pulses = 3,
    Triangles = 4,
    Cosines = 5,
    BiphasicPulses = 7,
}

/// <summary>One column of the epoch table. Lengths are in samples of one input, and each step is added once a sweep.</summary>
internal sealed record AbfEpoch(EpochShape Shape, double Level, double LevelStep, long Length, long LengthStep)
{
    /// <summary>Of a train.</summary>
    public long Period { get; init; }

    /// <summary>Of a train's pulse, or of a triangle's rise.</summary>
    public long Width { get; init; }
}

/// <summary>An analogue output and its protocol.</summary>
internal sealed record AbfOutput(ChannelLabel Label, double Holding, AbfEpoch[] Epochs)
{
    /// <summary>Whether the last epoch's level lasts into the next sweep, in place of the holding level.</summary>
    public bool KeepsLastLevel { get; init; }

    /// <summary>What else shaped the waveform, so that the epoch table does not give it.</summary>
    public string? Obstacle { get; init; }
}

/// <summary>Reads the outputs that play a waveform from the header of either version.</summary>
internal static class AbfOutputs
{
    private const int FromFile = 2;
    private const int OldEpochs = 10;

    /// <summary>A user list may also vary what lies between the sweeps, which has the codes up to this one.</summary>
    private const int LastCodeBetweenSweeps = 7;

    /// <summary>The long header has a table for each of two outputs. The short one has one, for the active output.</summary>
    public static AbfOutput[] Read1(ByteCursor file, bool isLong)
    {
        if (isLong)
            return [.. Enumerable.Range(0, 2).Where(i => Short(2296, i) != 0 && Short(2300, i) != 0).Select(Long)];
        int active = Short(1440);
        if (Short(1438) == 0 || active is < 0 or > 3)
            return [];
        var epochs = Enumerable.Range(0, OldEpochs).Select(i =>
            new AbfEpoch((EpochShape)Short(1444, i), Real(1464, i), Real(1504, i), Short(1544, i), Short(1564, i)));
        bool isListed = Short(1966) != 0 && Short(1762) > LastCodeBetweenSweeps;
        return [Output(active, epochs, Short(1442), ObstacleOf(Short(1438), isListed, alternates: false))];

        AbfOutput Long(int output)
        {
            var table = Enumerable.Range(OldEpochs * output, OldEpochs).Select(i =>
                new AbfEpoch((EpochShape)Short(2308, i), Real(2348, i), Real(2428, i), Whole(2508, i), Whole(2588, i))
                {
                    Period = Whole(2136, i),
                    Width = Whole(2216, i),
                });
            bool hasList = Short(3360, output) != 0 && Short(3368, output) > LastCodeBetweenSweeps;
            return Output(output, table, Short(2304, output), ObstacleOf(Short(2300, output), hasList, Short(5876) != 0));
        }

        AbfOutput Output(int output, IEnumerable<AbfEpoch> table, int betweenSweeps, string? obstacle) =>
            new(new(file.At(1306 + 10 * output).Text(10), file.At(1346 + 8 * output).Text(8)), Real(1394, output), [.. table])
            {
                KeepsLastLevel = betweenSweeps != 0,
                Obstacle = obstacle,
            };

        int Short(int table, int index = 0) => file.At(table + 2 * index).Int16();

        int Whole(int table, int index) => file.At(table + 4 * index).Int32();

        double Real(int table, int index) => file.At(table + 4 * index).Single();
    }

    /// <param name="file">The header.</param>
    /// <param name="protocol">Where its protocol starts.</param>
    /// <param name="entriesOf">Where each entry of a section starts.</param>
    /// <param name="strings">Numbered from 1.</param>
    public static AbfOutput[] Read2(ByteCursor file, long protocol, Func<int, long[]> entriesOf, string[] strings)
    {
        const int Outputs = 2, Epochs = 5, UserLists = 6;
        return [.. entriesOf(Outputs).Where(start => Short(start + 40) != 0 && Short(start + 42) != 0).Select(Output)];

        AbfOutput Output(long start)
        {
            int number = Short(start);
            var epochs = entriesOf(Epochs).Where(epoch => Short(epoch + 2) == number).OrderBy(Short).Select(Epoch);
            bool hasList = entriesOf(UserLists).Any(list => Short(list) == number && Short(list + 4) > LastCodeBetweenSweeps);
            return new(new(Text(start + 24), Text(start + 28)), file.At(start + 12).Single(), [.. epochs])
            {
                KeepsLastLevel = Short(start + 44) != 0,
                Obstacle = ObstacleOf(Short(start + 42), hasList, alternates: number < 2 && Short(protocol + 182) != 0),
            };
        }

        AbfEpoch Epoch(long start) => new((EpochShape)Short(start + 4), file.Single(), file.Single(), file.Int32(), file.Int32())
        {
            Period = file.Int32(),
            Width = file.Int32(),
        };

        int Short(long position) => file.At(position).Int16();

        string Text(long position) => strings.ElementAtOrDefault(file.At(position).Int32() - 1) ?? "";
    }

    private static string? ObstacleOf(int source, bool hasUserList, bool alternates)
    {
        if (source == FromFile)
            return "it was played from a stimulus file";
        if (hasUserList)
            return "a user list varies it";
        return alternates ? "the outputs alternate between sweeps" : null;
    }
}
