using System.Reflection;

namespace Biomech.Contracts.Vocabulary;

/// <summary>Every term that this namespace declares as a static field. A declaration needs no further registration.</summary>
public static class Terms
{
    /// <summary>By the name of the declaring class, and then in the order of declaration.</summary>
    public static IReadOnlyList<T> All<T>() where T : Term => Declared<T>.InOrder;

    /// <summary>Null for a name that this version does not know, as in a result of a later one.</summary>
    public static T? Find<T>(string name) where T : Term => Declared<T>.ByName.GetValueOrDefault(name);

    private static class Declared<T> where T : Term
    {
        public static readonly List<T> InOrder =
        [
            .. from type in typeof(Terms).Assembly.GetExportedTypes()
               where type.Namespace == typeof(Terms).Namespace
               from field in type.GetFields(BindingFlags.Public | BindingFlags.Static)
               where field.FieldType == typeof(T)
               orderby type.Name, field.MetadataToken
               select (T)field.GetValue(null)!,
        ];

        public static readonly Dictionary<string, T> ByName = InOrder.ToDictionary(term => term.Name);
    }
}
