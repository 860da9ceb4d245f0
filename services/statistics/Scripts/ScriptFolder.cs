using System.Text;
using Biomech.Contracts.V1;
using Biomech.Formats.Export;
using Biomech.Hosting.Storage;
using Biomech.Statistics.Comparisons;
using Biomech.Statistics.Study;

namespace Biomech.Statistics.Scripts;

/// <summary>An R script for each planned comparison that has results, and the functions that they share.</summary>
internal sealed class ScriptFolder(StudyData data, AnalysisTable table)
{
    public const string Shared = "common.R";

    private const string Folder = "scripts";

    // Some file systems ignore letter case.
    private readonly SortedDictionary<string, string> _textByName = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Curves are not in the table, so their comparisons get none.</summary>
    public void Add(ComparisonFamily family, ComparisonPlan plan)
    {
        bool HasFigures(ComparisonResult result) => result.Tests.Count == 0 || result.Tests.Any(test => test.P is not null);
        if (family.Comparison.IsOfCurves || !family.Results.Any(HasFigures))
        {
            return;
        }

        var stem = OutputPaths.Escape(family.Protocol == "" ? family.Name : $"{family.Protocol}-{family.Name}");
        var name = Enumerable.Range(1, int.MaxValue - 1).Select(count => count == 1 ? $"{stem}.R" : $"{stem}-{count}.R")
            .First(free => !_textByName.ContainsKey(free) && !free.Equals(Shared, StringComparison.OrdinalIgnoreCase));
        _textByName[name] = new ComparisonScript(family, plan, data, table).Write();
    }

    public async Task<List<OutputFile>> SaveAsync(IChunkStore store, CancellationToken cancellation)
    {
        if (_textByName.Count > 0)
        {
            using var shared = new StreamReader(typeof(ScriptFolder).Assembly.GetManifestResourceStream(Shared) ?? Stream.Null);
            _textByName[Shared] = await shared.ReadToEndAsync(cancellation);
        }

        var files = new List<OutputFile>();
        foreach (var (name, text) in _textByName)
        {
            var content = await store.SaveBytesAsync(Encoding.UTF8.GetBytes(text), cancellation);
            files.Add(new OutputFile { Path = $"{Folder}/{name}", Content = content });
        }

        return files;
    }
}
