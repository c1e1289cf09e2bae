namespace PhaseFit.Forward.Equations;

/// <summary>Reads the small text files that make up a model.</summary>
internal static class ModelText
{
    private const int MostCharacters = 4_000_000;

    public static string Read(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var text = new System.Text.StringBuilder();
            var buffer = new char[4096];
            for (int read; text.Length <= MostCharacters && (read = reader.Read(buffer)) > 0;)
                text.Append(buffer, 0, read);
            return text.Length <= MostCharacters
                ? text.ToString()
                : throw new InputException($"'{path}' is over 4 MB, too long for a model. Check that it is the right file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }
}
