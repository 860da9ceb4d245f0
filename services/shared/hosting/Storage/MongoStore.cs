using System.Collections.Concurrent;
using MongoDB.Bson;
using MongoDB.Driver;
using MongoDB.Driver.GridFS;

namespace Biomech.Hosting.Storage;

/// <summary>The store on MongoDB, using only single-document writes. Large chunks go to GridFS.</summary>
internal sealed class MongoStore : IStore
{
    // The size of GridFS's own default chunk, below which it gains nothing.
    private const int MostInlineBytes = 255 * 1024;

    private static readonly FilterDefinitionBuilder<BsonDocument> Where = Builders<BsonDocument>.Filter;

    private readonly MongoClient _client;
    private readonly IMongoDatabase _database;
    private readonly IMongoCollection<BsonDocument> _chunks;
    private readonly GridFSBucket _files;
    private readonly ConcurrentDictionary<string, bool> _indexed = new();
    private volatile bool _isFormatChecked;

    public MongoStore(string connectionString)
    {
        var url = MongoUrl.Create(connectionString);
        var settings = MongoClientSettings.FromUrl(url);

        // A worker must see what another has just announced, and a failover must not take it back.
        settings.WriteConcern = WriteConcern.WMajority;
        settings.ReadConcern = ReadConcern.Majority;
        settings.ReadPreference = ReadPreference.Primary;
        _client = new MongoClient(settings);
        _database = _client.GetDatabase(url.DatabaseName ?? "biomech");
        _chunks = _database.GetCollection<BsonDocument>("chunks");
        _files = new GridFSBucket(_database, new GridFSBucketOptions { BucketName = "arrays", ChunkSizeBytes = Chunk.MaxBytes });
    }

    public Task<bool> TryWriteAsync(string collection, Document document, CancellationToken cancellation) => ConnectedAsync(
        async () =>
        {
            var documents = Collection(collection);
            if (!_indexed.ContainsKey(collection))
            {
                var byGroup = Builders<BsonDocument>.IndexKeys.Ascending("group").Ascending("_id");
                await documents.Indexes.CreateOneAsync(new CreateIndexModel<BsonDocument>(byGroup), cancellationToken: cancellation);
                _indexed[collection] = true;
            }

            var stored = new BsonDocument
            {
                ["_id"] = document.Id,
                ["group"] = document.Group,
                ["version"] = document.Version,
                ["body"] = document.Body,
            };
            if (document.Version == 1)
            {
                return await TryInsertAsync(documents, stored, cancellation);
            }

            var previous = ById(document.Id) & Where.Eq("version", document.Version - 1);
            var replaced = await documents.ReplaceOneAsync(previous, stored, cancellationToken: cancellation);
            return replaced.MatchedCount == 1;
        },
        cancellation);

    public Task<Document?> FindAsync(string collection, string id, CancellationToken cancellation) => ConnectedAsync(
        async () => await Collection(collection).Find(ById(id)).FirstOrDefaultAsync(cancellation) is { } found ? ToDocument(found) : null,
        cancellation);

    public Task<List<string>> FindIdsAsync(string collection, IReadOnlyList<string> ids, CancellationToken cancellation) =>
        ConnectedAsync(() => IdsInAsync(Collection(collection), ids, cancellation), cancellation);

    public IAsyncEnumerable<Document> ListAsync(string collection, string? group, string afterId, CancellationToken cancellation)
    {
        var inGroup = group is null ? Where.Empty : Where.Eq("group", group);
        async Task<List<Document>> PageAfter(string id) =>
            (await PageAsync(Collection(collection).Find(inGroup & Where.Gt("_id", id)), cancellation)).ConvertAll(ToDocument);
        return Pages.ReadAsync(PageAfter, document => document.Id, afterId, cancellation);
    }

    public Task DeleteAsync(string collection, string id, CancellationToken cancellation) =>
        ConnectedAsync(() => Collection(collection).DeleteOneAsync(ById(id), cancellation), cancellation);

    public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation) => ConnectedAsync(
        async () =>
        {
            var present = await IdsInAsync(_chunks, chunks.Select(chunk => chunk.Sha256), cancellation);
            foreach (var chunk in chunks.ExceptBy(present, chunk => chunk.Sha256))
            {
                await PutChunkAsync(chunk, cancellation);
            }

            return true;
        },
        cancellation);

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) => ConnectedAsync(
        async () => await _chunks.Find(ById(sha256)).FirstOrDefaultAsync(cancellation) switch
        {
            null => null,
            var chunk when chunk.TryGetValue("file", out var file) =>
                await _files.DownloadAsBytesAsync(file.AsObjectId, cancellationToken: cancellation),
            var chunk => chunk["bytes"].AsByteArray,
        },
        cancellation);

    public IAsyncEnumerable<string> ListChunksAsync(CancellationToken cancellation) => Pages.ReadAsync(
        async after => (await PageAsync(_chunks.Find(Where.Gt("_id", after)).Project("{_id: 1}"), cancellation))
            .ConvertAll(chunk => chunk["_id"].AsString),
        sha256 => sha256,
        afterId: "",
        cancellation);

    public Task DeleteChunkAsync(string sha256, CancellationToken cancellation) => ConnectedAsync(
        async () =>
        {
            if (await _chunks.FindOneAndDeleteAsync(ById(sha256), cancellationToken: cancellation) is { } chunk && chunk.Contains("file"))
            {
                await _files.DeleteAsync(chunk["file"].AsObjectId, cancellation);
            }

            return true;
        },
        cancellation);

    public Task CompactAsync(Func<Task> outlastWrites, CancellationToken cancellation) => ConnectedAsync(
        async () =>
        {
            async Task<IEnumerable<BsonValue>> ValuesAsync(IMongoCollection<BsonDocument> documents, string field) =>
                (await documents.Find(Where.Exists(field)).Project(new BsonDocument(field, 1)).ToListAsync(cancellation))
                    .Select(found => found[field]);

            var files = Collection("arrays.files");
            var parts = Collection("arrays.chunks");
            var begun = (await ValuesAsync(files, "_id")).Union(await ValuesAsync(parts, "files_id"));
            await outlastWrites();
            foreach (var orphan in begun.Except(await ValuesAsync(_chunks, "file")))
            {
                await files.DeleteManyAsync(Where.Eq("_id", orphan), cancellation);
                await parts.DeleteManyAsync(Where.Eq("files_id", orphan), cancellation);
            }

            return true;
        },
        cancellation);

    public void Dispose() => _client.Dispose();

    private static FilterDefinition<BsonDocument> ById(string id) => Where.Eq("_id", id);

    private static Document ToDocument(BsonDocument found) =>
        new(found["_id"].AsString, found["group"].AsString, found["version"].ToInt64(), found["body"].AsByteArray);

    private static async Task<List<string>> IdsInAsync(
        IMongoCollection<BsonDocument> documents, IEnumerable<string> ids, CancellationToken cancellation)
    {
        var present = await documents.Find(Where.In("_id", ids)).Project("{_id: 1}").ToListAsync(cancellation);
        return present.ConvertAll(found => found["_id"].AsString);
    }

    private static async Task<bool> TryInsertAsync(
        IMongoCollection<BsonDocument> into, BsonDocument document, CancellationToken cancellation)
    {
        try
        {
            await into.InsertOneAsync(document, cancellationToken: cancellation);
            return true;
        }
        catch (MongoWriteException error) when (error.WriteError?.Category == ServerErrorCategory.DuplicateKey)
        {
            return false;
        }
    }

    private IMongoCollection<BsonDocument> Collection(string name) => _database.GetCollection<BsonDocument>(name);

    private Task<List<BsonDocument>> PageAsync(IFindFluent<BsonDocument, BsonDocument> query, CancellationToken cancellation) =>
        ConnectedAsync(() => query.Sort("{_id: 1}").Limit(Pages.Size).ToListAsync(cancellation), cancellation);

    // GridFS takes several writes, so the chunk's own document comes last and alone decides whether the chunk exists.
    private async Task PutChunkAsync(Chunk chunk, CancellationToken cancellation)
    {
        var bytes = chunk.Bytes.ToArray();
        if (bytes.Length <= MostInlineBytes)
        {
            await TryInsertAsync(_chunks, new BsonDocument { ["_id"] = chunk.Sha256, ["bytes"] = bytes }, cancellation);
            return;
        }

        var file = await _files.UploadFromBytesAsync(chunk.Sha256, bytes, cancellationToken: cancellation);
        if (!await TryInsertAsync(_chunks, new BsonDocument { ["_id"] = chunk.Sha256, ["file"] = file }, cancellation))
        {
            await _files.DeleteAsync(file, cancellation);
        }
    }

    private async Task<T> ConnectedAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        try
        {
            if (!_isFormatChecked)
            {
                var format = Collection("format");
                await TryInsertAsync(format, new BsonDocument { ["_id"] = "store", ["version"] = StoreFormat.Version }, cancellation);
                StoreFormat.Check(
                    (await format.Find(ById("store")).SingleAsync(cancellation))["version"].ToInt64(), "The MongoDB database");
                _isFormatChecked = true;
            }

            return await work();
        }
        catch (GridFSException error)
        {
            throw new InvalidDataException($"An array in the store is damaged ({error.Message}); restore the store from a backup.", error);
        }
        catch (Exception error) when (error is MongoException or TimeoutException)
        {
            throw new StoreUnavailableException($"MongoDB cannot be used ({error.GetType().Name}).", error);
        }
    }
}
