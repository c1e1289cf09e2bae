using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Arrays;

/// <summary>
/// A number of a container that gives a rate, in hertz even if it is stored as an interval, or a start in seconds.
/// </summary>
internal sealed record StoredSetting(string[] Path, SettingKind Kind, double Value, bool LacksUnit)
{
    public static List<StoredSetting> Of(Variables variables, TimeUnit? given) =>
    [
        .. from scalar in variables.Scalars
           let meaning = SettingNames.Classify(scalar.Path[^1])
           where meaning.Kind != SettingKind.None && scalar.Path[^1] != "clock"
           let unit = variables.TimeUnitNear(scalar.Path[..^1]) ?? given
           let value = scalar.Value * SettingNames.Factor(meaning.Kind, meaning.Unit, unit) ?? double.NaN
           where double.IsFinite(value) && (value > 0 || meaning.Kind == SettingKind.Start)
           let isInterval = meaning.Kind == SettingKind.Interval
           select new StoredSetting(scalar.Path, meaning.Kind, isInterval ? SettingNames.RateOf(value) : value,
               LacksUnit: isInterval && meaning.Unit == "" && unit is null),
    ];

    /// <summary>Null unless the container has just one.</summary>
    public static double? OnlyRate(Variables variables) =>
        Of(variables, null).FindAll(setting => setting.Kind == SettingKind.Rate && !setting.AsStated().IsVague) is [var only]
            ? only.Value
            : null;

    public StatedRate AsStated() => new(Value, Variables.Title(Path))
    {
        LacksUnit = LacksUnit,
        IsVague = SettingNames.IsVague(SettingNames.Key(Path[^1])),
    };
}
