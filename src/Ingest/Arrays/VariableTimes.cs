using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Arrays;

/// <summary>Times each vector of a container by the nearest vector of times of its length, or else by a stored rate.</summary>
internal sealed class VariableTimes(List<StoredVector> vectors, Variables variables, ReadOptions options, ReadLog log)
{
    private const int SamplesProbed = 1000;

    private readonly HashSet<string> _said = [];
    private readonly Dictionary<StoredVector, TimeVector> _scanned = [];
    private readonly Dictionary<StoredVector, Timing> _decided = [];
    private readonly List<StoredSetting> _settings = StoredSetting.Of(variables, options.TimeUnit);

    private IEnumerable<StoredSetting> Rates => _settings.Where(setting => setting.Kind != SettingKind.Start);

    /// <summary>The vectors that are channels, each with its timing.</summary>
    public List<(StoredVector Vector, Timing[] Segments)> Assign()
    {
        var clocks = vectors.Where(vector => vector is { Width: 1, Segments: null } && IsClock(vector)).ToHashSet();
        var byLength = clocks.ToLookup(clock => clock.Count);
        var clocksOf = clocks.ToLookup(clock => string.Join('/', clock.Group));
        var firstColumns = vectors.Where(vector => vector is { Width: > 1, Index: 0 }).ToDictionary(vector => vector.Path);
        Dictionary<string[], Timing?> ofArray = [];
        HashSet<StoredVector> used = [];
        foreach (var vector in vectors.Where(vector => vector.Segments is null && !clocks.Contains(vector))
            .DistinctBy(vector => vector.Path))
        {
            var near = Nearest(byLength[vector.Count], clock => clock.Group, vector.Group);
            used.UnionWith(near);

            // Beside a time axis, a vector of another length is something else, such as a spectrum.
            bool otherClock = clocksOf[string.Join('/', vector.Group)].Any(clock => Scan(clock).IsSteady);
            ofArray[vector.Path] = near.Count > 0 ? ByClocks(near) : otherClock ? null : ByRate(vector);
            if (ofArray[vector.Path] is null && firstColumns.GetValueOrDefault(vector.Path) is { } first && IsTimeColumn(first))
            {
                used.Add(first);
                ofArray[vector.Path] = Decide(first);
            }
        }

        return [.. vectors.Where(vector => !used.Contains(vector))
            .Select(vector => (vector, vector.Segments ?? [TimingOf(vector)]))];

        // The last column of a matrix that is cut off is shorter than the others.
        Timing TimingOf(StoredVector vector) => ofArray.GetValueOrDefault(vector.Path) switch
        {
            { } timing when timing.Count == vector.Count || IsPadded(timing, vector) => timing,
            { RateHz: { } rate } timing when !used.Any(clock => clock.Count == timing.Count) =>
                Timing.Uniform(vector.Count, rate, timing.Start),
            _ => Unknown(vector.Count,
                $"Neither a vector of times nor a rate such as 'fs' goes with {Variables.Title(vector.Path)}."),
        };
    }

    private bool IsPadded(Timing timing, StoredVector vector) =>
        _decided.Any(clock => ReferenceEquals(clock.Value, timing) && clock.Key.Count == vector.Count);

    /// <summary>The items in the innermost group round a place that has any.</summary>
    private static List<T> Nearest<T>(IEnumerable<T> items, Func<T, string[]> groupOf, string[] place) =>
        [.. items.Where(item => place.AsSpan().StartsWith(groupOf(item))).GroupBy(item => groupOf(item).Length)
            .MaxBy(level => level.Key) ?? Enumerable.Empty<T>()];

    private static bool StartsRising(StoredVector vector) =>
        vector.Take(SamplesProbed) is var head && head[^1] > head[0]
        && head.Zip(head.Skip(1)).All(pair => pair.Second >= pair.First);

    // T may be a temperature, so a name that only hints at time must rise throughout, and evenly unless it is t.
    private bool IsClock(StoredVector vector) => vector.HoldsStamps || TimeNames.Means(vector.Name)
        || ((TimeNames.Suggests(vector.Name) || vector.Name is "tout" or "tvec" or "tt") && StartsRising(vector)
            && (vector.Name == "t" || (Scan(vector) is { Fault: null } scan && (scan.IsEven || vector.Name.Length > 1))));

    private bool IsTimeColumn(StoredVector first)
    {
        if (!StartsRising(first) || Scan(first) is not { Fault: null, Repeats: 0 })
            return false;
        log.Warn(WarningKind.TimeAssumed,
            $"The first channel of {Variables.Title(first.Path)} only rises, so it is taken as time, in "
            + $"{Scan(first).Unit.Symbol}. Give --time-unit U if it has another unit, or --rate HZ if it counts samples.");
        return true;
    }

    private TimeVector Scan(StoredVector clock) =>
        _scanned.TryGetValue(clock, out var scan)
            ? scan
            : _scanned[clock] = new(clock, variables.TimeUnitNear(clock.Group) ?? options.TimeUnit, log);

    /// <summary>With a given rate, the file's own claims need not be settled.</summary>
    private Timing Decide(StoredVector clock)
    {
        if (_decided.TryGetValue(clock, out var timing))
            return timing;
        var rates = Nearest(Rates, setting => setting.Path[..^1], clock.Path).ConvertAll(setting => setting.AsStated());
        return _decided[clock] = Scan(clock).Decide(rates, options.RateHz is null ? log : log.Aside());
    }

    private Timing ByClocks(List<StoredVector> clocks)
    {
        var (scan, title) = (Scan(clocks[0]), Variables.Title(clocks[0].Path));
        if (scan.Fault is { } fault)
            return Unknown(clocks[0].Count, $"In {title}, {fault}.");
        if (clocks.Find(other => !other.HoldsStamps && !clocks[0].HoldsStamps && !Scan(other).Agrees(scan)) is { } rival)
            return Unknown(clocks[0].Count, $"Both {title} and {Variables.Title(rival.Path)} may be time, and they differ.");

        return Decide(clocks[0]);
    }

    private Timing? ByRate(StoredVector vector)
    {
        var near = Nearest(Rates, setting => setting.Path[..^1], vector.Path);
        var rates = near.Count > 0 ? near : [.. Rates];
        if (rates.Count == 0 || (near.Count == 0 && options.RateHz is not null))
            return null;
        var (title, rate) = (Variables.Title(rates[0].Path), rates[0].Value);
        if (rates.Find(other => Math.Abs(other.Value / rate - 1) > Timing.RateTolerance)?.Path is { } rival)
            return Unknown(vector.Count, $"Both {title} and {Variables.Title(rival)} may give the rate, and they differ.");
        if (Say($"The rate, {Number(rate, 7)} Hz, comes from {title}.") && near.Count == 0)
        {
            log.Warn(WarningKind.RateAssumed, $"{title} is taken to give the rate of vectors outside its group. "
                + "If it does not, give --rate HZ.");
        }

        // A variable called only "start" may be anything.
        var starts = _settings.Where(setting => setting.Kind == SettingKind.Start
            && setting.Path.SkipLast(1).SequenceEqual(rates[0].Path.SkipLast(1))
            && (setting.Path[^1] != "start" || rates[0].Kind == SettingKind.Interval));
        return Timing.Uniform(vector.Count, rate, starts.FirstOrDefault()?.Value ?? 0, options.TimeUnit);
    }

    private Timing Unknown(long count, string cause)
    {
        string remedy = $"{cause} Give the sample rate with --rate HZ.";
        if (options.RateHz is null && _said.Add(nameof(Unknown)))
            log.Note(remedy);
        return Timing.Unknown(count, log.Error(remedy));
    }

    /// <summary>Notes a finding once. True the first time.</summary>
    private bool Say(string finding)
    {
        if (!_said.Add(finding))
            return false;
        log.Note(finding);
        return true;
    }
}
