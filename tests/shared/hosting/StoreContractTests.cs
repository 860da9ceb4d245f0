using Biomech.Contracts;
using Biomech.Contracts.V1;
using Biomech.Hosting.Storage;
using Biomech.Testing;
using Biomech.Testing.Servers;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Data.Sqlite;
using MongoDB.Bson;
using MongoDB.Driver;

namespace Biomech.Hosting.Tests;

/// <summary>What the services assume of any store.</summary>
public abstract class StoreContractTests : IAsyncLifetime
{
    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private protected IStore Store { get; private set; }

    public virtual ValueTask InitializeAsync()
    {
        Store = Open();
        return ValueTask.CompletedTask;
    }

    public virtual ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        Store?.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Write_OnlyTheNextVersion_Succeeds()
    {
        Task<bool> Write(long version, byte body) => Store.TryWriteAsync("notes", new Document("a", "", version, [body]), Cancellation);

        bool[] written = [await Write(2, 0), await Write(1, 1), await Write(1, 2), await Write(3, 3), await Write(2, 4), await Write(2, 5)];

        Assert.Equal([false, true, false, false, true, false], written);
        Assert.Equal([4], (await Store.FindAsync("notes", "a", Cancellation)).Body);
        Assert.Null(await Store.FindAsync("others", "a", Cancellation));
    }

    [Fact]
    public async Task Update_FromSeveralConnectionsAtOnce_LosesNoChange()
    {
        var counters = new MessageSet<Int32Value>("counters", _ => "");
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            using var own = Open();
            for (var count = 0; count < 25; count++)
            {
                await counters.UpdateAsync(own, "c", stored => new Int32Value { Value = (stored?.Value ?? 0) + 1 }, Cancellation);
            }
        })));

        Assert.Equal(100, (await counters.FindAsync(Store, "c", Cancellation)).Value);
    }

    [Fact]
    public async Task List_MoreThanAPage_GivesOneGroupInOrderFromAnyId()
    {
        var ids = Enumerable.Range(0, Pages.Size + 20).Select(number => $"{number:0000}").ToList();
        foreach (var id in ids.AsEnumerable().Reverse().Append("0005-other"))
        {
            await Store.TryWriteAsync("notes", new Document(id, id.Length == 4 ? "mine" : "other", 1, []), Cancellation);
        }

        Task<List<string>> List(string group, string after) =>
            Store.ListAsync("notes", group, after, Cancellation).Select(document => document.Id).ToListAsync(Cancellation).AsTask();
        Assert.Equal(ids, await List("mine", ""));
        Assert.Equal(ids[10..], await List("mine", ids[9]));
        Assert.Equal(ids.Count + 1, (await List(null, "")).Count);
    }

    [Theory]
    [InlineData("'; DROP TABLE documents; --")]
    [InlineData("{\"$ne\": null}")]
    [InlineData("$group.Zoë 腕")]
    public async Task Ids_OfAnyText_StayText(string text)
    {
        await Store.TryWriteAsync("notes", new Document("bystander", "", 1, [1]), Cancellation);
        Assert.Null(await Store.FindAsync("notes", text, Cancellation));
        await Store.TryWriteAsync("notes", new Document(text, text, 1, [2]), Cancellation);

        Assert.Equal(text, Assert.Single(await Store.ListAsync("notes", text, "", Cancellation).ToListAsync(Cancellation)).Id);
        await Store.DeleteAsync("notes", text, Cancellation);
        Assert.Equal("bystander", Assert.Single(await Store.ListAsync("notes", null, "", Cancellation).ToListAsync(Cancellation)).Id);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(Chunk.MaxBytes)]
    [InlineData((17 * Chunk.MaxBytes) + 3)]
    public async Task Blob_OfAnySizeEvenPastADocumentsLimit_ComesBackAndIsStoredOnce(int size)
    {
        var bytes = new byte[size];
        new Random(size).NextBytes(bytes);

        var blob = await Store.SaveBytesAsync(bytes, Cancellation);

        Assert.Equal(blob, await Store.SaveBytesAsync(bytes, Cancellation));
        Assert.True((await Store.LoadBytesAsync(blob, Cancellation)).AsSpan().SequenceEqual(bytes));
        Assert.Equal(blob.ChunkSha256.Order(StringComparer.Ordinal), await Store.ListChunksAsync(Cancellation).ToListAsync(Cancellation));
    }

    [Fact]
    public async Task Ids_AskedForTogether_AreThoseOfThatCollection()
    {
        foreach (var (collection, id) in new[] { ("asked", "a"), ("asked", "c"), ("asked", "d"), ("other", "b") })
        {
            await Store.TryWriteAsync(collection, new Document(id, "", 1, []), Cancellation);
        }

        Assert.Equal(["a", "c"], (await Store.FindIdsAsync("asked", ["a", "b", "c"], Cancellation)).Order());
    }

    [Fact]
    public async Task Chunk_DamagedOrDeleted_IsNeverReturnedAndSparesTheOthers()
    {
        var (kept, deleted) =
            (await Store.SaveBytesAsync(new byte[400_000], Cancellation), await Store.SaveBytesAsync(new byte[500_000], Cancellation));
        var name = CanonicalForm.Sha256([1, 2, 3]);
        await Store.PutChunksAsync([new Chunk(name, new byte[] { 1, 2, 4 })], Cancellation);
        await Store.DeleteChunkAsync(deleted.ChunkSha256[0], Cancellation);
        await Store.CompactAsync(() => Task.CompletedTask, Cancellation);

        Assert.Contains(
            "damaged", (await Assert.ThrowsAsync<InvalidDataException>(() => Store.LoadChunkAsync(name, Cancellation))).Message);
        Assert.Contains(
            "missing", (await Assert.ThrowsAsync<InvalidDataException>(() => Store.LoadBytesAsync(deleted, Cancellation))).Message);
        Assert.Equal(400_000, (await Store.LoadBytesAsync(kept, Cancellation)).Length);
    }

    [Fact]
    public async Task Samples_OfEachKind_ComeBackExactlyInTheSmallestEncoding()
    {
        (double[] Values, SampleEncoding Encoding)[] cases =
        [
            ([-32768, 0, 32767], SampleEncoding.Int16), ([32768, 0.5, double.NaN], SampleEncoding.Float32),
            ([0.1, 1e300, -1], SampleEncoding.Float64),
        ];
        foreach (var (values, encoding) in cases)
        {
            var samples = await Store.SaveAsync([values, [1, 2, 3]], Cancellation);

            Assert.Equal(encoding, samples.Encoding);
            Assert.Equal([values, [1, 2, 3]], await Store.LoadAsync(samples, Cancellation));
        }
    }

    [Fact]
    public async Task Format_OfANewerVersion_IsRefused()
    {
        await Store.TryWriteAsync("notes", new Document("a", "", 1, []), Cancellation);
        await SetFormatAsync(StoreFormat.Version + 1);
        using var reopened = Open();

        Assert.Contains(
            "upgrade Biomech", (await Assert.ThrowsAsync<BadInputException>(() => reopened.FindAsync("notes", "a", Cancellation))).Message);
    }

    private protected abstract IStore Open();

    private protected abstract Task SetFormatAsync(int version);
}

public sealed class SqliteStoreTests : StoreContractTests, IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Path => _folder.PathOf("store.db");

    public void Dispose() => _folder.Dispose();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        Dispose();
    }

    [Fact]
    public async Task Write_DiskFull_FailsAsPassingAndKeepsWhatWasAcknowledged()
    {
        var early = await Store.SaveBytesAsync(new byte[100_000], Cancellation);
        await Store.TryWriteAsync("notes", new Document("early", "", 1, [1]), Cancellation);
        var large = new byte[3 * Chunk.MaxBytes];
        new Random(1).NextBytes(large);

        // The limit belongs to the pooled connection that the store takes next, and gives SQLite's own "disk is full".
        await ExecuteAsync("PRAGMA max_page_count = 40");
        var fault = await Assert.ThrowsAsync<StoreUnavailableException>(() => Store.SaveBytesAsync(large, Cancellation));
        await ExecuteAsync("PRAGMA max_page_count = 1000000");

        Assert.Contains("full", fault.Message);
        Assert.Equal(early.ChunkSha256, await Store.ListChunksAsync(Cancellation).ToListAsync(Cancellation));
        Assert.NotNull(await Store.FindAsync("notes", "early", Cancellation));
        Assert.Equal(large, await Store.LoadBytesAsync(await Store.SaveBytesAsync(large, Cancellation), Cancellation));
    }

    private protected override IStore Open() => new SqliteStore(Path);

    private protected override Task SetFormatAsync(int version) => ExecuteAsync($"PRAGMA user_version = {version}");

    private async Task ExecuteAsync(string sql)
    {
        await using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = Path, DefaultTimeout = 120 }.ToString());
        await connection.OpenAsync(Cancellation);
        await using var command = new SqliteCommand(sql, connection);
        await command.ExecuteNonQueryAsync(Cancellation);
    }
}

[Trait(Needs.Trait, Needs.Server)]
public sealed class MongoStoreTests : StoreContractTests
{
    private TestMongo _mongo;

    public override async ValueTask InitializeAsync()
    {
        _mongo = await TestMongo.CreateAsync();
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await (_mongo?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    [Fact]
    public async Task Compact_ArrayOfAKilledWriter_IsRemoved()
    {
        using var client = new MongoClient(_mongo.Address);
        var blob = await Store.SaveBytesAsync(new byte[400_000], Cancellation);
        await Collection(client, "chunks").DeleteOneAsync(new BsonDocument("_id", blob.ChunkSha256[0]), Cancellation);
        Assert.Single(await Collection(client, "arrays.chunks").Find(new BsonDocument()).ToListAsync(Cancellation));

        await Store.CompactAsync(() => Task.CompletedTask, Cancellation);

        Assert.Empty(await Collection(client, "arrays.chunks").Find(new BsonDocument()).ToListAsync(Cancellation));
    }

    private protected override IStore Open() => new MongoStore(_mongo.Address);

    private protected override async Task SetFormatAsync(int version)
    {
        using var client = new MongoClient(_mongo.Address);
        await Collection(client, "format")
            .UpdateOneAsync(new BsonDocument(), Builders<BsonDocument>.Update.Set("version", version), null, Cancellation);
    }

    private IMongoCollection<BsonDocument> Collection(MongoClient client, string name) =>
        client.GetDatabase(MongoUrl.Create(_mongo.Address).DatabaseName).GetCollection<BsonDocument>(name);
}
