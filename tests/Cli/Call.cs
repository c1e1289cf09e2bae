using System.Diagnostics;
using PhaseFit.Cli.Terminal;

namespace PhaseFit.Cli.Tests;

/// <summary>A call of the command, made in this process.</summary>
internal sealed record Call(int Code, string Output, string Error)
{
    public static Call Of(params string[] arguments) => Of(screen => App.Run(arguments, screen));

    public static Call Of(Func<Screen, int> run, bool onTerminal = false)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int code = run(new(output, error, onTerminal));
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>For a call that must be a process of its own.</summary>
    public static ProcessStartInfo AsProcess(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "phasefit.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
}
