using Biomech.Contracts.V1;
using Biomech.Formats.Text;

namespace Biomech.Formats.Studies;

/// <summary>
/// A table of healthy reference values: <c>measure</c>, <c>mean</c> and <c>sd</c>, and perhaps <c>target</c> and
/// <c>task</c>.
/// </summary>
internal static class NormsTable
{
    public static List<ReferenceNorm> Read(string path)
    {
        var table = TextTable.Read(path, "measure");
        var measure = table.Require("measure");
        var mean = table.Require("mean");
        var sd = table.Require("sd");
        ReferenceNorm NormIn(TextRow row)
        {
            var norm = new ReferenceNorm
            {
                Measure = row[measure],
                Target = table.Plain(row, table.Find("target")),
                Task = table.Plain(row, table.Find("task")),
                Mean = table.Number(row, mean),
                Sd = table.Number(row, sd),
            };
            return norm is { Measure: not "", Mean: not double.NaN, Sd: > 0 }
                ? norm
                : throw table.Error(row, "a norm needs a measure, a mean, and an sd above 0.");
        }

        return [.. table.Rows.Select(NormIn)];
    }
}
