using System.Text.RegularExpressions;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Conventions;

/// <summary>
/// NWB stores each sweep as a series of its own, and its stimulus as another. The sweeps of one electrode become the segments
/// of one channel, each beside its own stimulus.
/// </summary>
internal static partial class NwbSweeps
{
    /// <summary>Null where the file has no sweeps.</summary>
    public static List<StoredVector>? Join(List<NwbSeries> all, ReadLog log)
    {
        var tracks =
            all.GroupBy(series => (series.IsStimulus, series.Electrode ?? Stem(series), series.Unit, series.Vectors.Length))
            .SelectMany(alike => AreSweeps([.. alike]) ? [InOrder(alike)] : alike.Select(series => new[] { series })).ToList();
        var recorded = tracks.FindAll(track => !track[0].IsStimulus && Array.TrueForAll(track, each => each.Timing.RateHz > 0));
        if (!recorded.Exists(track => track.Length > 1))
            return null;
        // A cell can oscillate only in current clamp, where its voltage is recorded.
        var main = recorded.Where(track => track.Length > 1 || track[0].SweepNumber is not null)
            .MaxBy(track => (track[0].Unit.ToLowerInvariant() is "volts" or "v" or "mv", track.Sum(each => each.Timing.Count)))!;
        log.CheckSegments(main.Length);
        List<StoredVector> together = [], apart = [];
        foreach (var track in tracks)
        {
            var partners = Array.ConvertAll(main, sweep => track == main ? sweep : PartnerOf(sweep, main, track));
            bool isPaired = track[0].IsStimulus
                ? partners.Any(partner => partner is not null) && (track.Length > 1 || track[0].SweepNumber is not null)
                : !partners.Contains(null);
            if (isPaired)
                together.AddRange(Channels(main, partners, track[0].Kind));
            else if (track is [var only])
                apart.AddRange(Nwb.ChannelsOf(only, ChannelKind.Apart));
            else
                apart.AddRange(Channels(track, track, ChannelKind.Apart));
        }

        log.Note($"Its series make {Counted(main.Length, "sweep")}, which are kept apart, each with its own stimulus.");
        if (apart.Count > 0)
        {
            log.Warn(WarningKind.SkippedChannel,
                $"The last {Counted(apart.Count, "channel")} were not recorded in the same sweeps as the "
                + "others, as in another clamp mode. Each is read only if it is named.");
        }

        return [.. together, .. apart];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    /// <summary>The longest number in a name counts the sweeps, as in data_00012_AD0.</summary>
    private static Match? CountIn(NwbSeries series) => Digits().Matches(series.Name).MaxBy(number => number.Length);

    private static double? NumberOf(NwbSeries series) =>
        CountIn(series) is { Length: < 16 } digits ? long.Parse(digits.Value, null) : null;

    private static string Stem(NwbSeries series) => CountIn(series) is { } digits
        ? series.Name.Remove(digits.Index, digits.Length).Replace("__", "_").Trim('_', '-', ' ')
        : series.Name;

    private static NwbSeries[] InOrder(IEnumerable<NwbSeries> sweeps) =>
        [.. sweeps.OrderBy(each => each.SweepNumber).ThenBy(each => each.Timing.Start).ThenBy(NumberOf)];

    private static bool FollowEachOther(NwbSeries[] alike) => alike.OrderBy(each => each.Timing.Start).ToList() is var sorted
        && sorted.Zip(sorted.Skip(1)).All(pair => pair.Second.Timing.Start > pair.First.Timing.End);

    /// <summary>Series with like names may also be channels that were recorded together.</summary>
    private static bool AreSweeps(NwbSeries[] alike) => Array.TrueForAll(alike, each => each.SweepNumber is not null)
        ? alike.DistinctBy(each => each.SweepNumber).Count() == alike.Length
        : FollowEachOther(alike) || alike[0].Electrode is not null
            || TimeNames.Words(alike[0].Name).Exists(word => word is "sweep" or "trial");

    /// <summary>By the sweep's number, else by its start where starts differ, else by the number in its name.</summary>
    private static NwbSeries? PartnerOf(NwbSeries sweep, NwbSeries[] sweeps, NwbSeries[] track)
    {
        if (sweep.SweepNumber is not null && track[0].SweepNumber is not null)
            return Array.Find(track, other => other.SweepNumber == sweep.SweepNumber);
        return sweeps[0].Timing.Start != sweeps[^1].Timing.Start
            ? Array.Find(track, other => Math.Abs(other.Timing.Start - sweep.Timing.Start) * sweep.Timing.RateHz < 1)
            : Array.Find(track, other => NumberOf(other) == NumberOf(sweep));
    }

    /// <summary>A sweep without its partner has missing samples there, or zeros if no current could flow.</summary>
    private static IEnumerable<StoredVector> Channels(NwbSeries[] sweeps, NwbSeries?[] partners, ChannelKind kind)
    {
        var first = partners.OfType<NwbSeries>().First();
        Timing[] segments = [.. partners.Zip(sweeps, (partner, sweep) => (partner ?? sweep).Timing)];
        var store = new Store(first.Vectors.Length, sinks =>
        {
            var wanted = sinks.Index().Where(sink => sink.Item is not null).Select(sink => (sink.Index, Sink: sink.Item!))
                .ToList();
            foreach (var (partner, sweep) in partners.Zip(sweeps))
            {
                partner?.Vectors[0].Store.Read(wanted);
                foreach (var (_, sink) in partner is null ? wanted : [])
                    sink.Append([.. Enumerable.Repeat(sweep.IsAtZeroCurrent ? 0 : double.NaN, (int)sweep.Timing.Count)]);
            }
        });
        string[] path = [$"{first.Path[0]}/{Stem(first)}"];
        return first.Vectors.Select(vector => new StoredVector(path, segments.Sum(each => each.Count), store, vector.Index)
        {
            Width = vector.Width,
            Unit = first.Unit,
            Segments = segments,
            Kind = kind,
            Aliases = [.. partners.Index().Where(sweep => sweep.Item is not null).Select(sweep =>
                sweep.Item!.Vectors[vector.Index].Aliases[0] with { Segment = sweep.Index + 1 })],
        });
    }
}
