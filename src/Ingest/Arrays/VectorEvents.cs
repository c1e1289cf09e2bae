using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Arrays;

/// <summary>Reads one vector of a container as the times of events.</summary>
internal static class VectorEvents
{
    public static EventTimes Read(Variables variables, string fileName, ReadOptions options, ReadLog log)
    {
        var vectors = variables.Vectors.FindAll(vector => vector.Width == 1);
        if (vectors.Count == 0)
            throw log.Error("It holds no vector of numbers. Save the times of the events as one vector, in seconds.");
        var chosen = vectors[Choose([.. vectors.Select(vector => vector.Name)], options, log)];
        if (chosen.HoldsStamps || chosen.Count > Limits.Samples)
            throw log.Error($"{Variables.Title(chosen.Path)} holds dates or is too long. Save seconds on the recording's clock.");
        var unit = TimeNames.UnitOf(new(chosen.Name, chosen.Unit)) ?? options.TimeUnit ?? TimeUnit.Second;
        double[] times = [.. chosen.Take(chosen.Count).Select(time => time * unit.Seconds)];
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i]) || (i > 0 && times[i] <= times[i - 1]))
            {
                throw log.Error(Invariant($"Item {i + 1:N0} of {Variables.Title(chosen.Path)} is missing, or not later than ")
                    + "the event before. Save rising times, one vector a trial.");
            }
        }

        return new(TimeNames.IsUnderstood(chosen.Name) ? fileName : chosen.Name, times, unit);
    }

    /// <summary>The only list of events in a file, or the one that the options name.</summary>
    public static int Choose(string[] names, ReadOptions options, ReadLog log)
    {
        if (options.EventName is null && names.Length == 1)
            return 0;
        try
        {
            return ChannelNames.Find(names, options.EventName ?? throw new InputException("No name is given."));
        }
        catch (InputException cause)
        {
            throw log.Error("Say which events to take, with --event-name NAME (ReadOptions.EventName): "
                + $"{ChannelNames.List(names)}.", cause);
        }
    }
}
