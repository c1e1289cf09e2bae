using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Conventions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Reads the events of a container: those that its convention marks, or else one of its vectors.</summary>
internal static class VectorEvents
{
    public static EventList Read(Variables variables, ReadOptions options, ReadLog log)
    {
        var vectors = variables.Vectors.FindAll(vector => vector.Width == 1);
        var uses = vectors.ToLookup(vector => vector.Name);
        string[] names =
            [.. vectors.Select(vector => uses[vector.Name].Count() > 1 ? string.Join('/', vector.Path) : vector.Name)];
        bool namesVector = names.Contains(options.EventName, StringComparer.OrdinalIgnoreCase);
        ContainerConventions.Apply(variables, log.Aside());
        if (!namesVector && Mark.Gather(variables.ReadMarks()) is [_, ..] kinds)
            return EventKinds.OfMarks(kinds, options.EventName, log);
        if (vectors.Count == 0)
            throw log.Error("It holds no vector of numbers. Save the times of the events as one vector, in seconds.");
        var chosen = EventKinds.Choose(names, options.EventName, "", log).Select(i => Read(vectors[i], log)).ToList();
        if (chosen is [var only])
            return only with { RateHz = StoredSetting.OnlyRate(variables) };
        return chosen.TrueForAll(list => list.Unit == chosen[0].Unit && !EventNames.AreIntervals(list.Heading))
            ? chosen[0] with { Values = EventKinds.Merge(chosen.Select(list => list.Values)), Name = options.EventName }
            : throw log.Error("The vectors that --event-name joins are not times in one unit. Name one.");
    }

    private static EventList Read(StoredVector vector, ReadLog log)
    {
        string title = Variables.Title(vector.Path);
        if (vector.HoldsStamps || vector.Count > Limits.Samples)
            throw log.Error($"{title} holds dates or is too long. Save seconds on the recording's clock.");
        var list = new EventList(new(vector.Name, vector.Unit), [.. vector.Take(vector.Count)]);
        bool areIntervals = EventNames.AreIntervals(list.Heading);
        for (int i = 0; i < list.Values.Length; i++)
        {
            double least = areIntervals ? 0 : i > 0 ? list.Values[i - 1] : double.NegativeInfinity;
            if (!double.IsFinite(list.Values[i]) || list.Values[i] <= least)
            {
                throw log.Error(Invariant($"Item {i + 1:N0} of {title} is missing, or not later than the event before. ")
                    + EventList.OrderRemedy);
            }
        }

        return list;
    }
}
