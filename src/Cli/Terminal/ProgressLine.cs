using PhaseFit.Reporting;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Terminal;

/// <summary>
/// Shows on standard error what long work is doing, and nothing for short work. A terminal gets one line that is
/// rewritten and then wiped; a pipe gets a plain line for each step.
/// </summary>
internal sealed class ProgressLine : IProgress<JobStep>, IDisposable
{
    private const int PatienceMs = 2000, RefreshMs = 200, LongestName = 60;

    private readonly Screen _screen;
    private readonly Timer _timer;
    private readonly Lock _gate = new();
    private readonly long _startedMs = Environment.TickCount64;
    private JobStep _step = new("Starting");
    private string _shown = "";
    private bool _isOver;

    public ProgressLine(Screen screen, int patienceMs = PatienceMs) =>
        (_screen, _timer) = (screen, new(_ => Show(), null, patienceMs, RefreshMs));

    public void Report(JobStep value)
    {
        lock (_gate)
            _step = value;
    }

    /// <summary>For one step that reports its share.</summary>
    public IProgress<double> Of(string step) => new Share(this, step);

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _isOver = true;
            if (_screen.ErrorIsTerminal && _shown.Length > 0)
                _screen.Error.Write($"\r{new string(' ', _shown.Length)}\r");
        }
    }

    internal void Show()
    {
        lock (_gate)
        {
            if (_isOver)
                return;
            string line = PlainText.Printable(PlainText.Shortened(_step.Name, LongestName)) + "…";
            if (_screen.ErrorIsTerminal)
            {
                string share = _step.Share is { } done ? Invariant($" {100 * done:0}%") : "";
                line = Invariant($"{line}{share} ({(Environment.TickCount64 - _startedMs) / 1000} s)").PadRight(_shown.Length);
                _screen.Error.Write($"\r{line}");
            }
            else if (line != _shown)
            {
                _screen.Remark(line);
            }

            _shown = line;
        }
    }

    private sealed class Share(ProgressLine line, string step) : IProgress<double>
    {
        public void Report(double value) => line.Report(new(step, value));
    }
}
