using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;
using Biomech.Contracts;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biomech.Formats.Readers.Matlab;

/// <summary>Finds the numeric arrays of a version 7.3 MAT-file, which is HDF5 with its dimensions reversed.</summary>
internal sealed class Version73File(FileProbe file, NativeFile root, MeteredStream stream)
{
    private const string Elsewhere = "A variable's values are not in the file.";

    private readonly List<MatlabArray> _arrays = [];
    private double _samples;
    private int _objects;

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static List<MatlabArray> Read(FileProbe file)
    {
        try
        {
            using var stream = new MeteredStream(file.Open());
            using var root = H5File.Open(stream, leaveOpen: true);
            var reader = new Version73File(file, root, stream);
            foreach (var variable in root.Children().Where(child => !child.Name.StartsWith('#')))
            {
                reader.Visit(variable, variable.Name, depth: 0);
            }

            return reader._arrays;
        }
        catch (Exception error) when (error is not (BadInputException or InvalidDataException))
        {
            // The library has no exception of its own for a file that it cannot parse.
            throw new InvalidDataException("Its HDF5 structure is not valid.", error);
        }
    }

    private static string? ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') : null;

    /// <summary>A link may lead into another file. The library follows it, and tells only privately where it arrived.</summary>
    private bool IsInThisFile(IH5Object item)
    {
        static object? Property(object? owner, string name) =>
            owner?.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(owner);
        return ReferenceEquals(Property(Property(item, "Context"), "File"), root);
    }

    private void Visit(IH5Object item, string name, int depth)
    {
        Damage.Unless(depth <= Limits.Nesting, $"Its structs are nested more than {Limits.Nesting} deep.");
        Damage.Unless(++_objects <= Limits.MatlabChannels, $"It has more than {Limits.MatlabChannels} variables.");
        Damage.Unless(IsInThisFile(item), Elsewhere);
        stream.Renew();
        if (item is IH5Group group && ClassOf(item) is null or "struct")
        {
            foreach (var field in group.Children())
            {
                // A struct array holds each field as a list of references, which has no class of its own.
                if (field is IH5Dataset { Type.Class: H5DataTypeClass.Reference } list && ClassOf(field) is null)
                {
                    VisitEach(list, number => $"{name}({number}).{field.Name}", depth);
                }
                else
                {
                    Visit(field, $"{name}.{field.Name}", depth + 1);
                }
            }
        }
        else if (item is IH5Dataset { Type.Class: H5DataTypeClass.Reference } cells)
        {
            VisitEach(cells, number => $"{name}{{{number}}}", depth);
        }
        else if (item is IH5Dataset dataset && !item.AttributeExists("MATLAB_empty") && !item.AttributeExists("MATLAB_object_decode")
            && ClassOf(item) != "char" && Numbers(dataset) is { Length: > 0 } values)
        {
            var rows = (int)dataset.Space.Dimensions.LastOrDefault(1UL);
            _arrays.Add(new MatlabArray(name, rows == 1 || rows == values.Length ? [values] : [.. values.Chunk(rows)]));
        }
    }

    private void VisitEach(IH5Dataset references, Func<int, string> nameOf, int depth)
    {
        foreach (var (index, reference) in Values<NativeObjectReference1>(references).Index())
        {
            Visit(root.Get(reference), nameOf(index + 1), depth + 1);
        }
    }

    private double[]? Numbers(IH5Dataset dataset) => (dataset.Type.Class, dataset.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => Values<double>(dataset),
        (H5DataTypeClass.FloatingPoint, 4) => Widened<float>(dataset),
        (H5DataTypeClass.FixedPoint, var size) => (size, dataset.Type.FixedPoint.IsSigned) switch
        {
            (1, true) => Widened<sbyte>(dataset),
            (1, false) => Widened<byte>(dataset),
            (2, true) => Widened<short>(dataset),
            (2, false) => Widened<ushort>(dataset),
            (4, true) => Widened<int>(dataset),
            (4, false) => Widened<uint>(dataset),
            (8, true) => Widened<long>(dataset),
            (8, false) => Widened<ulong>(dataset),
            _ => null,
        },
        _ => null,
    };

    private double[] Widened<T>(IH5Dataset dataset) where T : struct, INumberBase<T> =>
        Array.ConvertAll(Values<T>(dataset), double.CreateTruncating);

    private T[] Values<T>(IH5Dataset dataset) where T : struct
    {
        var count = dataset.Space.Dimensions.Aggregate(1.0, (product, size) => product * size);
        _samples += count;
        Damage.Unless(_samples <= (double)file.Length * Limits.BestCompression, "A variable has impossible dimensions.");
        Limits.CheckSize(file.Path, 1, _samples);

        // HDF5 lets a variable's values lie in any other file. MATLAB never does that, and they must not be taken for this file's.
        var layout = dataset.Layout.Class;
        Damage.Unless(layout != H5DataLayoutClass.VirtualStorage && IsInThisFile(dataset), Elsewhere);
        stream.Renew();
        var values = count == 0 ? [] : dataset.Read<T[]>();
        var isOwn = layout != H5DataLayoutClass.Contiguous || stream.Sum == MeteredStream.SumOf(MemoryMarshal.AsBytes(values.AsSpan()));
        Damage.Unless(isOwn, Elsewhere);
        return values;
    }
}
