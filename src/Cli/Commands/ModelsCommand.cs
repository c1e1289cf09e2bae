using System.CommandLine;
using PhaseFit.Cli.Terminal;
using PhaseFit.Forward;

namespace PhaseFit.Cli.Commands;

internal sealed class ModelsCommand : ExplainedCommand
{
    private readonly Argument<string?> _name =
        new("NAME") { Description = "The model to print.", Arity = ArgumentArity.ZeroOrOne };

    public ModelsCommand(Screen screen)
        : base("models", "List the built-in models, or print one's .ode file.")
    {
        Arguments.Add(_name);
        SetAction(call =>
        {
            if (call.GetValue(_name) is { } name)
                screen.Output.Write(OdeModel.BuiltIn(name).Text);
            else
                List(screen);
            return App.Done;
        });
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("See the built-in models", "models"),
        new("Start a model of your own from one", "models morris-lecar > cell.ode"),
    ];

    private static void List(Screen screen)
    {
        int width = OdeModel.BuiltInNames.Max(name => name.Length) + 2;
        foreach (string name in OdeModel.BuiltInNames)
            screen.Paragraph(OdeModel.BuiltIn(name).Description, name.PadRight(width));
    }
}
