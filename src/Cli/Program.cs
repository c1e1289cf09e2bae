using PhaseFit.Cli;
using PhaseFit.Cli.Terminal;

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = StandardWriter.Utf8;

using var output = StandardWriter.ForOutput(Console.OpenStandardOutput());
using var error = StandardWriter.ForError(Console.OpenStandardError());
return App.Run(args, new Screen(output, error, errorIsTerminal: !Console.IsErrorRedirected));
