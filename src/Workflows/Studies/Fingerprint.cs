using System.Collections;
using System.Globalization;
using System.Reflection;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Json;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Studies;

/// <summary>SHA-256 digests that tell whether a result is still current. None depends on a file's place or date.</summary>
internal static class Fingerprint
{
    public static string OfOptions(Job job) => Digest.OfText($"{JobLog.Version} {Describe(job, job.Inputs)}");

    public static string OfInputs(Job job) => Digest.OfText(string.Join(' ', JobFiles.Of(job).Select(Digest.OfFile)));

    /// <summary>Changes when the numbers are replaced, or when one of the result's files is lost or cut short.</summary>
    public static string OfResult(string folder) => Digest.OfText(string.Join(' ', ResultReader.FilesIn(folder)
        .Select(name => new FileInfo(Path.Combine(folder, name)))
        .Select(file => file.Name == Result.FileName
            ? Digest.OfFile(file.FullName)
            : Invariant($"{(file.Exists ? file.Length : -1)}"))));

    // By reflection, so that an option that is added later can never be forgotten here.
    private static string Describe(object? value, IReadOnlyList<string> inputs) => value switch
    {
        null => "null",
        string text => $"\"{(inputs.Contains(text) ? Path.GetFileName(text) : text).Replace("\"", "\"\"")}\"",
        IConvertible plain => plain.ToString(CultureInfo.InvariantCulture),
        IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(item => Describe(item, inputs)))}]",
        _ => $"{value.GetType().Name}({string.Join(',', value.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .OrderBy(property => property.Name, StringComparer.Ordinal)
            .Select(property => $"{property.Name}={Describe(property.GetValue(value), inputs)}"))})",
    };
}
