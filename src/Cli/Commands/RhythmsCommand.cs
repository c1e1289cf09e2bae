using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class RhythmsCommand : JobCommand
{
    private readonly FileArgument _file = new("The recording: a file, or a folder of one-channel files.");
    private readonly ValueOption _signals = new("--signals", "CH,CH…", "The channels to look at. [default: all]");
    private readonly ValueOption _drive = new("--drive", "CH", "The channel of a periodic drive, to ask which are entrained.");
    private readonly ValueOption _drivePeriod =
        new("--drive-period", "T", "The period of a drive that was not recorded, such as 24h. Its cycles start at time 0.");
    private readonly PhaseOptions _phase = new(hasPlane: false);
    private readonly ReadingOptions _reading = new();

    public RhythmsCommand(Screen screen)
        : base("rhythms", "List every channel's period, amplitude, damping and phase.", screen)
    {
        Arguments.Add(_file);
        Add([_signals, _drive, _drivePeriod, .. OutputOptions, .. _phase.ForAnyChannel, .. _reading.All]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("Every well of a plate", "rhythms plate.csv"),
        new("Hourly rows without times, where the period is about a day", "rhythms cells.csv --interval 1h --period 24h"),
        new("Which wells follow the light?", "rhythms plate.csv --drive light"),
        new("Before and after a drug", "rhythms plate.csv --windows before=..5d,drug=5d.."),
    ];

    protected override Job JobFor(ParseResult call) => new RhythmsJob(_file.Required(call))
    {
        Signals = _signals.List(call),
        Drive = _drive.Text(call),
        DrivePeriod = _drivePeriod.Duration(call),
        Reading = _reading.From(call),
        Method = _phase.MethodForAnyChannel(call),
    };
}
