using System.Collections.Concurrent;
using System.CommandLine;
using System.Text.Json;
using PhaseFit.Cli.Terminal;

namespace PhaseFit.Cli.Commands;

/// <summary>
/// Runs one call after another for the Python package, so that only the first pays for starting up. A request is a line of JSON
/// with <c>directory</c> and <c>arguments</c>, and its reply a line with <c>exitCode</c>, <c>output</c> and <c>errors</c>.
/// </summary>
internal sealed class ServeCommand : Command
{
    // More memory than this, in bytes, is handed back before the wait for the next call.
    private const long IdleHeap = 200_000_000;

    public ServeCommand(Screen screen)
        : base("serve", "Run the calls that come on standard input.")
    {
        Hidden = true;
        SetAction(_ => Serve(screen));
    }

    /// <summary>The reply to one request.</summary>
    internal static string Answer(string request)
    {
        using StringWriter output = new(), errors = new();
        var screen = new Screen(output, TextWriter.Synchronized(errors));
        int code = App.Guarded(screen, () => Run(request, screen));
        return Invariant($$"""{"exitCode": {{code}}, "output": "{{Escaped(output)}}", "errors": "{{Escaped(errors)}}"}""");

        static string Escaped(StringWriter text) => JsonEncodedText.Encode(text.ToString()).Value;
    }

    private static int Run(string request, Screen screen)
    {
        using var call = JsonDocument.Parse(request);
        string[] arguments = [.. call.RootElement.GetProperty("arguments").EnumerateArray().Select(word => word.GetString()!)];

        // Windows cannot delete a folder in which a process stands, so this one does not stay.
        string home = Environment.CurrentDirectory;
        Environment.CurrentDirectory = call.RootElement.GetProperty("directory").GetString()!;
        try
        {
            return App.Run(arguments, screen);
        }
        finally
        {
            Environment.CurrentDirectory = home;
        }
    }

    // Standard input closes when the caller has gone. That ends the process, even in the middle of a call.
    private static int Serve(Screen screen)
    {
        var requests = new BlockingCollection<string>();
        new Thread(() =>
        {
            foreach (string request in requests.GetConsumingEnumerable())
            {
                screen.Output.WriteLine(Answer(request));
                if (GC.GetTotalMemory(forceFullCollection: false) > IdleHeap)
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }
        }, maxStackSize: 8 << 20)
        { IsBackground = true }.Start();

        using var input = new StreamReader(Console.OpenStandardInput(), StandardWriter.Utf8);
        while (input.ReadLine() is { } line)
            requests.Add(line);
        return App.Done;
    }
}
