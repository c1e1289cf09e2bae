using System.CommandLine;
using System.Text.RegularExpressions;
using PhaseFit.Cli.Terminal;
using PhaseFit.Ingest;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Cli.Studies;

/// <summary>Spells out the call for each recording, from the options that all share and from a table's cells.</summary>
/// <param name="parser">Knows the commands and their options.</param>
/// <param name="command">For a recording that names none.</param>
/// <param name="shared">By their names with the dashes.</param>
internal sealed partial class StudyCalls(CallParser parser, string command, IReadOnlyDictionary<string, string> shared)
{
    private static readonly string[] OwnColumns = ["name", "group", "command"];

    private readonly Dictionary<string, Option> _options = parser.Options.ToDictionary(option => option.Name);

    /// <summary>A recording's subfolder is its group.</summary>
    public IReadOnlyList<StudyCall> OfFiles(IEnumerable<string> paths, string root) =>
    [
        .. from path in paths
           let name = Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/')
           select new StudyCall(name, name[..Math.Max(0, name.LastIndexOf('/'))], Words(command, path, shared)),
    ];

    public IReadOnlyList<StudyCall> OfTable(string table, Screen screen)
    {
        var rows = StudyTable.Read(table);
        string[] unread = [.. rows.SelectMany(row => row.Cells.Keys).Distinct()
            .Where(column => !OwnColumns.Contains(column) && !_options.ContainsKey("--" + column))];
        if (unread.Length > 0)
            screen.Complain("warning", $"These columns name no option, and are not read: {Listed(unread, most: 12)}.");

        List<StudyCall> calls = [];
        Dictionary<string, long> lines = [];
        Dictionary<string, int> uses = [];
        foreach (var row in rows)
        {
            try
            {
                var call = CallFor(row, table);
                string key = string.Join('\0', [call.Group, .. call.Words]);
                if (!lines.TryAdd(key, row.Line))
                    throw new InputException(Invariant($"It repeats line {lines[key]}, which would count twice. Delete one."));
                _ = parser.EntryFor(call);
                int use = uses[call.Name] = uses.GetValueOrDefault(call.Name) + 1;
                calls.Add(use == 1 ? call : call with { Name = Invariant($"{call.Name} ({use})") });
            }
            catch (InputException mistake)
            {
                throw new InputException(Invariant($"{table}: Line {row.Line}: {mistake.Message}"), mistake);
            }
        }

        return calls;
    }

    /// <summary>A cell as the command line takes it. Spreadsheets write 1,5 in many languages, and pandas 3.0 for 3.</summary>
    private static string Spelled(Option option, string cell) => option switch
    {
        Option<bool> => bool.TryParse(cell, out bool isOn)
            ? isOn.ToString()
            : throw new InputException($"{option.Name} needs true or false, not '{cell}'."),
        { HelpName: "N" } => ZeroFraction().Replace(cell, ""),
        { HelpName: "HZ" or "SECONDS" or "TIME" or "LEVEL" } when DecimalComma().IsMatch(cell) => cell.Replace(',', '.'),
        _ => cell,
    };

    [GeneratedRegex(@"(?<=^[0-9]+)[.,]00?$")]
    private static partial Regex ZeroFraction();

    // Not 2,500, whose comma may part thousands.
    [GeneratedRegex(@"^[-+]?(?![1-9][0-9]{0,2},[0-9]{3}$)[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex DecimalComma();

    private StudyCall CallFor(StudyRow row, string table)
    {
        string own = row.Cells.GetValueOrDefault("command", command).ToLowerInvariant();
        if (!parser.CommandNames.Contains(own))
            throw new InputException($"The command must be one of {string.Join(", ", parser.CommandNames)}, not '{own}'.");

        // A line with a command of its own takes only those shared options that it can use.
        var options = shared.Where(option => !row.Cells.ContainsKey("command") || parser.CommandsWith(option.Key).Contains(own))
            .ToDictionary();
        foreach (var (column, cell) in row.Cells)
        {
            if (!_options.TryGetValue("--" + column, out var option))
                continue;
            options[option.Name] = column is not ("events" or "stimulus-times") ? Spelled(option, cell) : string.Join(',',
                (own == "coupling" || column != "events" ? cell.Split(',') : [cell])
                .Select(file => StudyTable.Resolve(table, file.Trim())));

            // A switch that is off suits every command.
            if (option is Option<bool> && options[option.Name] == bool.FalseString)
                options.Remove(option.Name);
        }

        return new(row.Cells.GetValueOrDefault("name", row.Recording), row.Cells.GetValueOrDefault("group", ""),
            Words(own, StudyTable.Resolve(table, row.Recording), options));
    }

    private string[] Words(string name, string path, IReadOnlyDictionary<string, string> options)
    {
        List<string> words = [name, path];
        foreach (var (option, value) in options.OrderBy(option => option.Key, StringComparer.Ordinal))
        {
            string[] takers = parser.CommandsWith(option);
            if (!takers.Contains(name))
                throw new InputException($"'{name}' has no option {option}. Add --command {string.Join(" or ", takers)}.");
            words.AddRange(option, value);
        }

        return [.. words];
    }
}
