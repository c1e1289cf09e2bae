using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Edf;

/// <summary>BioSemi's status channel: 16 trigger inputs, and 8 bits above them that report on the recorder.</summary>
/// <param name="store">The channel's stored numbers, without scaling.</param>
/// <param name="channel">Its place in the store.</param>
internal sealed class BdfStatus(Store store, int channel)
{
    private const int Triggers = 0xFFFF;
    private const int NewEpoch = 1 << 16;

    /// <summary>The first sample of each epoch, from 0. The recorder starts a new one after every pause.</summary>
    public List<long> FindEpochs(ReadLog log)
    {
        List<long> starts = [0];
        var (index, before) = (0L, NewEpoch);
        store.Read(channel, samples =>
        {
            foreach (double sample in samples)
            {
                if (((int)sample & ~before & NewEpoch) != 0)
                    starts.Add(index);
                (before, index) = ((int)sample, index + 1);
            }

            log.CheckSegments(starts.Count);
        });
        return starts;
    }

    public List<Mark> ReadTriggers(Timing[] segments)
    {
        List<Mark> marks = [];
        var (segment, index, before) = (0, 0L, 0);
        store.Read(channel, samples =>
        {
            foreach (double sample in samples)
            {
                if (index == segments[segment].Count)
                    (segment, index) = (segment + 1, 0);
                int code = (int)sample & Triggers;
                if (code != before && code != 0 && index > 0)
                {
                    marks.Add(new(Invariant($"Status {code}"),
                        segments[segment].Start + index / segments[segment].RateHz!.Value));
                }

                (before, index) = (code, index + 1);
            }
        });
        return marks;
    }
}
