using System.Collections;
using System.Collections.Concurrent;
using Biomech.Contracts.Design;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Biomech.Contracts.Settings;

/// <summary>Combines layers of settings. A later value or list, even an empty one, replaces an earlier; maps merge by key.</summary>
public static class SettingsLayers
{
    private static readonly ConcurrentDictionary<FieldDescriptor, bool> HasDefault = new();

    /// <summary>Defaults, then the protocol, the study, the recording, and last the run's own overrides.</summary>
    public static AnalysisSettings Resolve(Recording recording, AnalysisSettings? overrides = null) =>
        WithDefaults(Merge(recording.Protocol?.Analysis, recording.StudyAnalysis, recording.Analysis, overrides));

    public static AnalysisSettings Merge(params IEnumerable<AnalysisSettings?> layers)
    {
        var merged = new AnalysisSettings();
        foreach (var layer in layers.OfType<AnalysisSettings>())
        {
            // The result may serve as a layer in turn, so it keeps every layer's empty lists.
            var emptyLists = merged.EmptyLists.Union(layer.EmptyLists).ToList();
            EmptyLists.Apply(layer, merged);
            Overlay(merged, layer.Clone());
            merged.EmptyLists.Clear();
            merged.EmptyLists.Add(emptyLists);
        }

        return merged;
    }

    /// <summary>Writes every default out, so that a default that changes also changes the keys of the steps that read it.</summary>
    public static AnalysisSettings WithDefaults(AnalysisSettings settings)
    {
        var full = settings.Clone();
        full.EmptyLists.Clear();
        DesignDeclarations.Gather(full);
        FillDefaults(full);
        return full;
    }

    /// <summary>The part of full settings that a step declares that it reads.</summary>
    public static AnalysisSettings Select(AnalysisSettings settings, StepDefinition step)
    {
        var service = AnalysisSettings.Descriptor.Fields[step.Service.Replace('-', '_')];
        var source = (IMessage)service.Accessor.GetValue(settings);
        var fields = step.Settings?.Select(number => source.Descriptor.Fields[number]) ?? FieldsOf(source);
        var selected = new AnalysisSettings();
        foreach (var field in fields)
        {
            OverlayField(Child(selected, service), source, field);
        }

        return selected;
    }

    /// <summary>The message in a field, made if it is not there yet.</summary>
    public static IMessage Child(IMessage parent, FieldDescriptor field)
    {
        if (field.Accessor.GetValue(parent) is not IMessage child)
        {
            child = field.MessageType.Parser.ParseFrom(ByteString.Empty);
            field.Accessor.SetValue(parent, child);
        }

        return child;
    }

    private static IList<FieldDescriptor> FieldsOf(IMessage message) => message.Descriptor.Fields.InFieldNumberOrder();

    private static void Overlay(IMessage target, IMessage source)
    {
        foreach (var field in FieldsOf(source))
        {
            OverlayField(target, source, field);
        }
    }

    private static void OverlayField(IMessage target, IMessage source, FieldDescriptor field)
    {
        switch (field.Accessor.GetValue(source), field.Accessor.GetValue(target))
        {
            case (IDictionary from, IDictionary into):
                foreach (DictionaryEntry entry in from)
                {
                    if (entry.Value is IMessage value && into.Contains(entry.Key))
                    {
                        Overlay((IMessage)into[entry.Key]!, value);
                    }
                    else
                    {
                        into[entry.Key] = entry.Value;
                    }
                }

                break;
            case (IList { Count: > 0 } from, IList into):
                into.Clear();
                foreach (var item in from)
                {
                    into.Add(item);
                }

                break;
            case (IMessage from, _):
                Overlay(Child(target, field), from);
                break;
            case (var value, _) when !field.IsRepeated && field.Accessor.HasValue(source):
                field.Accessor.SetValue(target, value);
                break;
        }
    }

    private static void FillDefaults(IMessage message)
    {
        foreach (var field in FieldsOf(message))
        {
            var value = field.Accessor.GetValue(message);
            if (field.IsRepeated)
            {
                var items = value is IDictionary map ? map.Values : (IEnumerable)value;
                foreach (var item in items.OfType<IMessage>())
                {
                    FillDefaults(item);
                }
            }
            else if (field.FieldType == FieldType.Message)
            {
                FillDefaults(Child(message, field));
            }
            else if (HasDefault.GetOrAdd(field, key => key.ToProto().HasDefaultValue))
            {
                field.Accessor.SetValue(message, value);
            }
        }
    }
}
