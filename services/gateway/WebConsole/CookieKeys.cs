using System.Xml.Linq;
using Biomech.Hosting.Storage;
using Google.Protobuf.WellKnownTypes;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace Biomech.Gateway.WebConsole;

/// <summary>Keeps the keys of the console's cookies in the store, so that a sign-in holds at every gateway.</summary>
internal sealed class CookieKeys(IStore store) : IXmlRepository
{
    private static readonly MessageSet<StringValue> Keys = new("cookie-keys", _ => "");

    // The framework asks synchronously, about once a day.
    public IReadOnlyCollection<XElement> GetAllElements() =>
        [.. Keys.ListAsync(store, group: null, CancellationToken.None).ToBlockingEnumerable().Select(key => XElement.Parse(key.Value))];

    public void StoreElement(XElement element, string friendlyName) =>
        Keys.InsertAsync(store, friendlyName, new StringValue { Value = element.ToString() }, CancellationToken.None)
            .GetAwaiter().GetResult();
}
