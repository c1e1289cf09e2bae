using System.Text.RegularExpressions;
using PhaseFit.Support;

namespace PhaseFit.Core.Tests;

public class WarningKindTests
{
    [Fact]
    public void Each_code_is_in_the_catalogue_once_and_in_the_manual()
    {
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(File.ReadAllText));
        string[] codes = [.. WarningKind.All.Select(kind => kind.Code)];

        Assert.Equal(codes, codes.Distinct());
        Assert.All(codes, code => Assert.Matches(new Regex("^[a-z]+(-[a-z]+)*$"), code));
        Assert.Equal([], codes.Where(code => !manual.Contains($"`{code}`")));
    }

    [Fact]
    public void What_changes_the_answer_leads_and_housekeeping_is_folded()
    {
        Warning[] raised = [.. new[] { "gap", "clipping", "from-a-later-release", "pause", "weak-rhythm" }
            .Select(code => new Warning(code, ""))];

        var (leading, folded) = WarningKind.Sort(raised);

        Assert.Equal(["weak-rhythm", "clipping", "from-a-later-release"], leading.Select(warning => warning.Code));
        Assert.EndsWith("gap and pause.", WarningKind.InOneLine(folded));
    }
}
