namespace PhaseFit.Support;

/// <summary>Finds the checkout's files from a running test.</summary>
public static class Repository
{
    public static string Root { get; } = typeof(Repository).Assembly
        .GetCustomAttributes(typeof(System.Reflection.AssemblyMetadataAttribute), false)
        .Cast<System.Reflection.AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value;

    public static string Sample(string name) => Path.Combine(Root, "sample-data", name);
}
