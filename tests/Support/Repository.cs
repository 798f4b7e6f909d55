namespace ElabSharp.Tests;

public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ElabSharp.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the checkout.");
        return folder.FullName;
    }
}
