using System.Text.RegularExpressions;
using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>
/// Igor Text (.itx): blocks of waves between BEGIN and END, and SetScale commands that time them and give units.
/// </summary>
internal static partial class IgorText
{
    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (lines.Count == 0 || LooseLine.Whole(lines[0]) != "IGOR")
            return null;
        List<Block> blocks = [];
        List<(long Line, Match Command)> scales = [];
        foreach (var (number, line) in LooseLine.All(file))
        {
            string whole = LooseLine.Whole(line);
            if (whole != "END" && blocks is [.., { First: > 0, End: long.MaxValue } open])
                open.Rows += whole == "" ? 0 : 1;
            else if (Waves().Match(whole) is { Success: true } waves)
                blocks.Add(new(waves.Groups["flags"].Value, NamesIn(waves.Groups["names"].Value)));
            else if (whole == "BEGIN" && blocks.Count > 0)
                blocks[^1].First = number + 1;
            else if (whole == "END" && blocks.Count > 0)
                blocks[^1].End = number;
            else
                scales.AddRange(SetScale().Matches(line).Select(command => (number, command)));
        }

        // The flag /T marks waves of text.
        blocks.RemoveAll(block => block.Rows == 0 || block.Flags.Contains("/T", StringComparison.OrdinalIgnoreCase));
        if (blocks.Count == 0)
            throw file.Log.Error("This Igor text holds no wave of numbers. Save the waves with Save Igor Text.");
        file.Log.Note("The file is Igor text, whose SetScale commands give the rates and the units.");
        var tables = file.Parts(blocks.Select(block => (block.First, block.End))).Zip(blocks, (text, block) =>
            (block.Names[0], text.Described(LabelsOf(block, scales), SettingsOf(block, scales))));
        return TextLayouts.OpenBlocks(tables, options, file.Log);
    }

    [GeneratedRegex(@"^WAVES(?<flags>(?:\s*/\w+(?:\s*=\s*\([^)]*\))?)*)[\s,;]+(?<names>\S.*)$")]
    private static partial Regex Waves();

    [GeneratedRegex(@"SetScale\s*(?<flag>/[PI])?\s+(?<axis>[xyd])[\s,]+(?<first>[^\s,]+)\s*,\s*(?<second>[^\s,]+)\s*,"
        + @"\s*(?:""+(?<unit>[^""]*)""+\s*,)?(?<names>[^;]+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SetScale();

    [GeneratedRegex(@"'([^']+)'|([^\s,;'""]+)")]
    private static partial Regex Name();

    [GeneratedRegex(@"/N\s*=\s*\([0-9]+\s*,\s*([0-9]{1,4})\s*\)", RegexOptions.IgnoreCase)]
    private static partial Regex Columns();

    private static string[] NamesIn(string list) =>
        [.. Name().Matches(list).Select(name => ReadLog.Printable(name.Groups[1].Value + name.Groups[2].Value))
            .DefaultIfEmpty("")];

    private static IEnumerable<(long Line, GroupCollection Parts)> ScalesOf(
        string wave, string axes, List<(long Line, Match Command)> scales) =>
        from scale in scales
        where axes.Contains(scale.Command.Groups["axis"].Value, StringComparison.OrdinalIgnoreCase)
            && NamesIn(scale.Command.Groups["names"].Value).Contains(wave, StringComparer.OrdinalIgnoreCase)
        select (scale.Line, scale.Command.Groups);

    /// <summary>The unit of a matrix's values is that of d. A vector's may also be that of y.</summary>
    private static List<ChannelLabel> LabelsOf(Block block, List<(long Line, Match Command)> scales)
    {
        if (Columns().Match(block.Flags) is not { Success: true } matrix)
            return [.. block.Names.Select(name => new ChannelLabel(name, UnitOf(name, "yd")))];
        return [.. Enumerable.Range(1, int.Parse(matrix.Groups[1].Value, null))
            .Select(i => new ChannelLabel(Invariant($"{block.Names[0]}_{i}"), UnitOf(block.Names[0], "d")))];

        string UnitOf(string wave, string axes) =>
            ScalesOf(wave, axes, scales).Select(scale => ReadLog.Printable(scale.Parts["unit"].Value)).LastOrDefault("");
    }

    /// <summary>
    /// /P gives the start and the step; /I the first and the last time; no flag the first and one step past the last.
    /// </summary>
    private static IEnumerable<Setting> SettingsOf(Block block, List<(long Line, Match Command)> scales)
    {
        foreach (var (line, parts) in block.Names.SelectMany(name => ScalesOf(name, "x", scales).TakeLast(1)))
        {
            string unit = parts["unit"].Value, flag = parts["flag"].Value.ToUpperInvariant();
            double? first = Settings.Parse(parts["first"].Value), second = Settings.Parse(parts["second"].Value);
            double? step = flag == "/P" ? second : (second - first) / (flag == "/I" ? block.Rows - 1 : block.Rows);
            // A wave that was never scaled counts its points.
            if (step is not { } interval || (unit == "" && first == 0 && interval == 1))
                continue;
            yield return new("Sample interval", [Invariant($"{interval:E16} {unit}").Trim()], line, 0);
            yield return new("X0", [$"{parts["first"].Value} {unit}".Trim()], line, 0);
        }
    }

    private sealed class Block(string flags, string[] names)
    {
        public string Flags => flags;

        public string[] Names => names;

        public long First { get; set; }

        public long End { get; set; } = long.MaxValue;

        public long Rows { get; set; }
    }
}
