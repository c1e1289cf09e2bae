using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Takes the channels' names and units from the settings, where the header lacks them.</summary>
internal static partial class SettingLabels
{
    private static readonly string[] NameKeys = ["channeltitle", "signals", "channeldata", "channelname",
        "channelnames", "source"];
    private static readonly string[] UnitKeys = ["unitname", "yunitlabel", "verticalunits", "verticalunit", "yunits", "yunit"];

    /// <summary>A label for each column. Those of sweeps that stand side by side repeat.</summary>
    public static ChannelLabel[] Apply(Settings settings, List<Column> channels)
    {
        bool alike = channels.Count > 1 && channels.TrueForAll(column => column.Label.Name == channels[0].Label.Name);
        var labels = new ChannelLabel[channels.Count];
        for (int i = 0; i < labels.Length; i++)
        {
            var (name, unit) = channels[i].Label;
            if (Sweep().IsMatch(name))
                name = Find(settings.Named(NameKeys), channels, i) ?? Sweep().Replace(name, "").Trim(' ', '_', '-', ':');
            else if ((name == "" || alike) && Find(settings.Named(NameKeys), channels, i) is { Length: > 0 } given)
                name = given;

            // Where the settings give the unit, other words in brackets belong to the name.
            string stated = UnitOf(name, settings, channels, i);
            if (unit is "" or "Value")
                unit = stated;
            else if (stated != "" && stated != unit && !Labels.IsUnit(unit))
                (name, unit) = ($"{name} ({unit})", stated);
            labels[i] = channels[i].Label with { Name = ReadLog.Printable(name), Unit = ReadLog.Printable(unit) };
        }

        return labels;
    }

    /// <summary>
    /// The columns of each sweep, by their place among the channels. One sweep, unless the headings number several.
    /// </summary>
    public static int[][] Sweeps(List<Column> channels, ChannelLabel[] labels)
    {
        var all = Enumerable.Range(0, channels.Count);
        var sweeps = all.GroupBy(i => Sweep().Match(channels[i].Label.Name).Groups[1].Value).ToList();
        var first = sweeps[0].Select(i => labels[i]);
        return sweeps.TrueForAll(sweep => sweep.Key != "" && sweep.Select(i => labels[i]).SequenceEqual(first))
            ? [.. sweeps.Select(sweep => sweep.ToArray())]
            : [[.. all]];
    }

    /// <summary>Whether the settings name just so many channels, which leaves no column for time.</summary>
    public static bool Name(Settings settings, int channels) => settings.Named(NameKeys).Any(setting =>
        setting is { Column: 0, IsBeside: false } && setting.Values.Count(name => name != "") == channels);

    // A scope's "Trace 1" and "Trace 2" are simultaneous, so only "Trace #1" counts.
    [GeneratedRegex(@"\b(?:trace ?#|sweep[ _]?#?|episode[ _]?#?) ?([0-9]+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Sweep();

    private static string UnitOf(string name, Settings settings, List<Column> channels, int channel)
    {
        // One cell may list all channels: "CH1:V CH2:mV".
        var listed = settings.Named(UnitKeys).SelectMany(setting => setting.Values[0].Split(' '))
            .Select(entry => entry.Split(':'));
        if (listed.FirstOrDefault(entry => entry.Length == 2 && entry[0] == name) is [_, var own])
            return own;
        if (Find(settings.Named(UnitKeys), channels, channel) is { } unit)
            return unit.Contains(':') ? "" : unit;

        string lone = channels.Count == 1 ? settings.Named("units").FirstOrDefault()?.Values[0] ?? "" : "";
        if (Labels.IsUnit(lone) && TimeUnits.Find(lone) is null)
            return lone;
        // A chart recorder writes its samples in the unit of its range, such as "500.0 mV".
        string? range = settings.Named("channeltitle").Any() ? Find(settings.Named("range"), channels, channel) : null;
        return range?.Split(' ', 2) is [_, var ofRange] ? ofRange : "";
    }

    /// <summary>A row of settings counts only if it has a cell for each channel. An asterisk stands for no entry.</summary>
    private static string? Find(IEnumerable<Setting> settings, List<Column> channels, int channel)
    {
        int column = channels[channel].Index;
        return settings.Select(setting => setting switch
        {
            { IsBeside: true } => channels.Find(other => other.Index > setting.Column)?.Index == column
                ? setting.Values[0]
                : null,
            { Column: 0 } when setting.Values.Length <= channels[^1].Index - channels[0].Index => null,
            { Column: 0 } => setting.Values.ElementAtOrDefault(column - channels[0].Index),
            _ => setting.Column == column - 1 ? setting.Values[0] : null,
        }).FirstOrDefault(value => value is not (null or "*"));
    }
}
