using System.Collections;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Biomech.EndToEnd.Tests.Versions;

/// <summary>
/// Two numbers that stand for a step's outputs. A hash would change with a processor's last digits; these move only as far as
/// the values do. Each field's values are summed up, and the sums are added with weights that follow from the field's name.
/// </summary>
internal sealed partial class Fingerprint(bool isIterative)
{
    // Values that are only rounding errors must weigh nothing.
    private const double Negligible = 1e-4;

    // Beyond this, a number stands for "always" or "never".
    private const double Unbounded = 1e100;

    private readonly SortedDictionary<string, Sums> _fields = new(StringComparer.Ordinal);

    public double[] Values => [WeightedSum(0), WeightedSum(1)];

    /// <summary>
    /// An iterative fit may settle elsewhere on another processor wherever its data do not decide, as for noise components. So
    /// only the values of its outcomes count, with the fields and words that it has.
    /// </summary>
    public async Task AddAsync(IMessage message, IChunkStore store) => await AddAsync("", message, store, !isIterative);

    private static string Words(string text) => NumberOrHash().Replace(text, "");

    [GeneratedRegex(@"\b[0-9a-f]{8,}\b|[-+−]?\d[\d.]*([Ee][-+]?\d+)?")]
    private static partial Regex NumberOrHash();

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();

    private static IMessage Unpack(Any packed)
    {
        var type = typeof(StepOutput).Assembly.GetType($"{typeof(StepOutput).Namespace}.{packed.TypeUrl.Split('.')[^1]}");
        var message = (IMessage)Activator.CreateInstance(type);
        message.MergeFrom(packed.Value);
        return message;
    }

    private async Task AddAsync(string path, object value, IChunkStore store, bool withNumbers)
    {
        switch (value)
        {
            case null or BlobRef:
                break;
            case string or bool or System.Enum:
                AddNumber($"{path}={Words(value.ToString())}", 1, withNumbers);
                break;
            case double or float or int or long:
                AddNumber(path, Convert.ToDouble(value, null), withNumbers);
                break;
            case Outcome outcome when path == ".outcomes":
                await AddFieldsAsync($"{path}.{outcome.Key.Measure}", outcome, store, withNumbers: true);
                break;
            case Samples samples when withNumbers:
                foreach (var channel in await store.LoadAsync(samples, CancellationToken.None))
                {
                    var sums = SumsOf(path);
                    Array.ForEach(channel, sums.Add);
                }

                break;
            case OutputFile file:
                await AddFileAsync(file, store);
                break;
            case Table table:
                await AddTableAsync(table, store, withNumbers);
                break;
            case Any packed:
                await AddFieldsAsync(path, Unpack(packed), store, withNumbers);
                break;
            case IMessage message:
                await AddFieldsAsync(path, message, store, withNumbers);
                break;
            case IDictionary map:
                foreach (var key in map.Keys)
                {
                    await AddAsync($"{path}[{key}]", map[key], store, withNumbers);
                }

                break;
            case IEnumerable items:
                foreach (var item in items)
                {
                    await AddAsync(path, item, store, withNumbers);
                }

                break;
        }
    }

    private async Task AddFieldsAsync(string path, IMessage message, IChunkStore store, bool withNumbers)
    {
        // A field that is not set is left out, so that adding one to a message changes no fingerprint.
        foreach (var field in message.Descriptor.Fields.InFieldNumberOrder())
        {
            var value = field.Accessor.GetValue(message);
            var isDefault = value is "" or false || (value is System.Enum && Convert.ToInt32(value, null) == 0);
            if (field.HasPresence ? field.Accessor.HasValue(message) : !isDefault)
            {
                await AddAsync($"{path}.{field.Name}", value, store, withNumbers);
            }
        }
    }

    private async Task AddTableAsync(Table table, IChunkStore store, bool withNumbers)
    {
        foreach (var (index, column) in table.Columns.Index())
        {
            var path = $"{table.Name}[{column}]";
            AddNumber(path, 1, withNumbers: false);
            await AddAsync(path, table.Rows.Select(row => row.Cells.ElementAtOrDefault(index)), store, withNumbers);
        }
    }

    /// <summary>A page counts by the words that it uses. Its numbers are those of earlier steps.</summary>
    private async Task AddFileAsync(OutputFile file, IChunkStore store)
    {
        AddNumber(file.Path, 1, withNumbers: false);
        if (file.Path.EndsWith(".html", StringComparison.Ordinal))
        {
            var page = Encoding.UTF8.GetString(await store.LoadBytesAsync(file.Content, CancellationToken.None));
            var withoutColours = Regex.Replace(page, @"#[0-9a-fA-F]{3,8}\b", "");
            foreach (var word in Word().Matches(Words(withoutColours)).Select(match => match.Value).Distinct())
            {
                AddNumber($"page word {word}", 1, withNumbers: false);
            }
        }
    }

    private void AddNumber(string path, double value, bool withNumbers)
    {
        if (withNumbers)
        {
            SumsOf(path).Add(value);
        }
        else if (value != 0)
        {
            SumsOf($"has {path}").Size = 1;
        }
    }

    private Sums SumsOf(string path)
    {
        if (!_fields.TryGetValue(path, out var sums))
        {
            sums = new Sums();
            _fields[path] = sums;
        }

        return sums;
    }

    private double WeightedSum(int which) => _fields.Sum(field =>
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{which} {field.Key}"));

        // Each weight is from 0.5 to 1.5 in size, and of either sign.
        double Weight(int place) => (0.5 + (hash[place] / 256.0)) * (hash[place] % 2 == 0 ? 1 : -1);
        var sums = field.Value;
        var logSize = Math.Log(1 + (sums.Size / Negligible));
        var balance = sums.Signed / (sums.Size + Negligible);
        return (Weight(0) * logSize) + (Weight(1) * balance) + (Weight(2) * Math.Log(1 + sums.Missing));
    });

    private sealed class Sums
    {
        private const double GoldenRatio = 1.618033988749895;

        private long _count;

        public double Size { get; set; }

        public double Signed { get; private set; }

        public int Missing { get; private set; }

        public void Add(double value)
        {
            // Each place has a weight of its own, so that the order of the values counts.
            var position = _count++ * GoldenRatio;
            var weight = 1 + position - Math.Floor(position);
            if (Math.Abs(value) < Unbounded)
            {
                Size += weight * Math.Abs(value);
                Signed += weight * value;
            }
            else
            {
                Missing++;
            }
        }
    }
}
