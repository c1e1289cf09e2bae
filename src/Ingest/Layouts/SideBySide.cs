using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Tables side by side under one header: runs, which are segments, or channels with times of their own.</summary>
internal static partial class SideBySide
{
    public static IRecordingSource? Open(Table table, ReadOptions options)
    {
        if (!table.HasHeader)
            return null;
        var columns = Array.FindAll(table.Columns, column => column.Label.Name != "");
        if (Runs(table, columns) is { } runs)
        {
            table.Log.Note($"The columns are {Counted(runs.Count, "run")} side by side, which are kept apart.");
            return TrialSource.Of([.. runs.Select((run, i) => Open(table, run, i, options))], table.Log);
        }

        if (WithOwnTimes(table, columns) is not { } groups)
            return null;
        table.Log.Note($"The columns are {Counted(groups.Count, "table")} side by side, each with its own times.");
        var parts = groups.Select((group, i) => new CombinedSource.Part(Invariant($"{i + 1}"), Open(table, group, i, options)));
        return new CombinedSource(TextLayouts.Format, [.. parts], table.Log);
    }

    // PASCO writes "Angle (rad) Run #1", and Vernier "Run 1: Angle (rad)" and "Latest: Angle (rad)".
    [GeneratedRegex(@"(?<![a-z])(?:run|trial|data ?set|lauf|s[eé]rie|essai)[ _]?#? ?[0-9]+:?|^latest:",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RunName();

    /// <summary>From its heading, or from a row that names several runs, each above its first column.</summary>
    private static string RunOf(Column column, HeadRow? above)
    {
        string? group = above?.Cells.Count(RunName().IsMatch) > 1
            ? above.Cells.Take(column.Index + 1).LastOrDefault(cell => cell != "")
            : null;
        return RunName().Match($"{column.Label.Name} {column.Label.Unit} {group}").Value.ToLowerInvariant();
    }

    private static bool IsTime(Column column) => TimeNames.Suggests(column.Label.Name) && column.MostlyRises;

    /// <summary>Null unless the headings name several runs. Columns of no run, such as one of times, serve them all.</summary>
    private static List<Member[]>? Runs(Table table, Column[] columns)
    {
        var byRun = columns.ToLookup(column => RunOf(column, table.AboveHeader));
        var shared = byRun[""];
        var runs = byRun.Where(run => run.Key != "" && run.Any(column => column.Kind == CellKind.Number)).ToList();
        if (runs.Count < 2)
            return null;

        // Each column can still be chosen by itself, under the name and the number that it would have in a plain table.
        var values = Array.FindAll(columns, column =>
            column.Kind == CellKind.Number && !IsTime(column) && !(column.Counts && TimeNames.IsCounter(column.Label)));
        string[] names = [.. Labels.MakeDistinct(values.Select(column => column.Label), table.Log.Aside()).Select(l => l.Name)];
        return [.. runs.Select((run, i) => (Member[])
        [
            .. shared.Select(column => new Member(column, column.Label with { Aliases = Own(column, null) }, IsShared: true)),
            .. run.Select(column =>
                new Member(column, WithoutRun(column.Label) with { Aliases = Own(column, i + 1) }, IsShared: false)),
        ])];

        ChannelAlias[] Own(Column column, int? run) =>
            Array.IndexOf(values, column) is >= 0 and int i ? [new(names[i], run) { Number = i + 1 }] : [];
    }

    private static ChannelLabel WithoutRun(ChannelLabel label)
    {
        var own = Labels.Parse(RunName().Replace(label.Name, "").Trim(' ', '_', '-', ':', ',', '/'));
        string unit = RunName().IsMatch(label.Unit) ? "" : label.Unit;
        return new(own.Name, unit == "" ? own.Unit : unit);
    }

    /// <summary>
    /// Null unless columns of times part the channels into groups, as in "t1, V1, t2, V2", and the times differ.
    /// </summary>
    private static List<Member[]>? WithOwnTimes(Table table, Column[] columns)
    {
        var times = Array.FindAll(columns, IsTime);
        if (times.Length < 2 || times.Any(time => time.Kind != times[0].Kind)
            || table.Head.TrueForAll(row => Array.TrueForAll(times, time => row[time.Index] == row[times[0].Index])))
        {
            return null;
        }

        // Each group starts with its times or, if the last column holds times, ends with them.
        var groups = columns.GroupBy(column => times[^1] == columns[^1]
            ? times.First(time => time.Index >= column.Index)
            : times.LastOrDefault(time => time.Index <= column.Index, times[0])).ToList();
        return groups.TrueForAll(group => group.Any(column => column.Kind == CellKind.Number && column != group.Key))
            && times.DistinctBy(time => TimeNames.Words(time.Label.Name).Find(TimeNames.Suggests)).Count() == 1
            ? [.. groups.Select(group => group.Select(column => new Member(column, column.Label, IsShared: false)).ToArray())]
            : null;
    }

    /// <summary>Copies some columns line for line, so that messages cite the file's own lines.</summary>
    private static IRecordingSource Open(Table table, Member[] members, int index, ReadOptions options)
    {
        var own = Array.FindAll(members, member => !member.IsShared);
        var text = table.File.Rewritten(writer =>
        {
            using var rows = table.ReadData();
            for (long line = 1; rows.Next();)
            {
                if (Array.TrueForAll(own, member => rows.Row[member.Column.Index].IsEmpty))
                    continue;
                for (; line < rows.Row.Line; line++)
                    writer.Write('\n');
                writer.Write(string.Join('\t', members.Select(member => ReadLog.Printable(rows.Row.Text(member.Column.Index)))));
            }

            writer.Write('\n');
        }, labels: null);
        var log = table.Log.Within(Invariant($"columns {own[0].Column.Index + 1} to {own[^1].Column.Index + 1}"), index);
        text = text.Described([.. members.Select(member => member.Label)], table.Settings.AboutTime);
        return TextLayouts.OpenTable(text.LoggedIn(log),
            table.Numbers.Mark == ',' ? options with { DecimalMark = DecimalMark.Comma } : options);
    }

    private sealed record Member(Column Column, ChannelLabel Label, bool IsShared);
}
