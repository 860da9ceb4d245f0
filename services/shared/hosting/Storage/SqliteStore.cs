using Microsoft.Data.Sqlite;

namespace Biomech.Hosting.Storage;

/// <summary>The store as one file, which several processes may share. The file is made by the first write.</summary>
internal sealed class SqliteStore(string path) : IStore
{
    private static readonly string Schema = $"""
        PRAGMA page_size = 16384;
        PRAGMA journal_mode = WAL;
        CREATE TABLE IF NOT EXISTS documents (
            collection TEXT NOT NULL, id TEXT NOT NULL, grouping TEXT NOT NULL, version INTEGER NOT NULL, body BLOB NOT NULL,
            PRIMARY KEY (collection, id));
        CREATE INDEX IF NOT EXISTS documents_by_group ON documents (collection, grouping, id);
        CREATE TABLE IF NOT EXISTS chunks (sha256 TEXT PRIMARY KEY, bytes BLOB NOT NULL);
        PRAGMA user_version = {StoreFormat.Version};
        """;

    private readonly string _connectionString = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 120 }.ToString();
    private readonly TaskCompletionSource<StoreUnavailableException> _firstFault = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // SQLite has one writer at a time, and waiting here is far quicker than its own sleep and retry.
    private readonly SemaphoreSlim _writing = new(1, 1);
    private readonly Lock _preparing = new();
    private bool _isPrepared;

    /// <summary>
    /// Completes when the file first cannot be used. A full disk does not mend itself, so a command need not wait for it.
    /// </summary>
    public Task<StoreUnavailableException> FirstFault => _firstFault.Task;

    public Task<bool> TryWriteAsync(string collection, Document document, CancellationToken cancellation) => WriteAsync(
        connection => Command(
            connection,
            document.Version == 1
                ? "INSERT OR IGNORE INTO documents VALUES (@1, @2, @3, @4, @5)"
                : "UPDATE documents SET grouping = @3, version = @4, body = @5 WHERE collection = @1 AND id = @2 AND version = @4 - 1",
            [collection, document.Id, document.Group, document.Version, document.Body],
            command => command.ExecuteNonQuery() == 1),
        durably: true,
        cancellation);

    public Task<Document?> FindAsync(string collection, string id, CancellationToken cancellation) => Task.FromResult(
        Query("SELECT id, grouping, version, body FROM documents WHERE collection = @1 AND id = @2", [collection, id], ToDocument)
            .FirstOrDefault());

    public Task<List<string>> FindIdsAsync(string collection, IReadOnlyList<string> ids, CancellationToken cancellation)
    {
        var places = string.Join(", ", ids.Select((_, index) => $"@{index + 2}"));
        var sql = $"SELECT id FROM documents WHERE collection = @1 AND id IN ({places})";
        return Task.FromResult(Query(sql, [collection, .. ids], (_, row) => row.GetString(0)));
    }

    public IAsyncEnumerable<Document> ListAsync(string collection, string? group, string afterId, CancellationToken cancellation)
    {
        var rows = group is null ? "documents WHERE" : "documents INDEXED BY documents_by_group WHERE grouping = @3 AND";
        var sql = $"SELECT id, grouping, version, body FROM {rows} collection = @1 AND id > @2 ORDER BY id LIMIT {Pages.Size}";
        Task<List<Document>> PageAfter(string id) => Task.FromResult(Query(sql, [collection, id, group ?? ""], ToDocument));
        return Pages.ReadAsync(PageAfter, document => document.Id, afterId, cancellation);
    }

    public Task DeleteAsync(string collection, string id, CancellationToken cancellation) =>
        ExecuteAsync("DELETE FROM documents WHERE collection = @1 AND id = @2", [collection, id], cancellation);

    // The log is written in order, so the durable write of the document that refers to these chunks makes them durable too.
    public Task PutChunksAsync(IReadOnlyList<Chunk> chunks, CancellationToken cancellation) => WriteAsync(
        connection =>
        {
            using var transaction = connection.BeginTransaction();
            foreach (var (sha256, bytes) in chunks)
            {
                if (Command(connection, "SELECT 1 FROM chunks WHERE sha256 = @1", [sha256], command => command.ExecuteScalar()) is null)
                {
                    // Binding the bytes would copy them three times.
                    const string sql = "INSERT INTO chunks VALUES (@1, zeroblob(@2)); SELECT last_insert_rowid()";
                    var row = Command(connection, sql, [sha256, bytes.Length], command => (long?)command.ExecuteScalar() ?? 0);
                    using var blob = new SqliteBlob(connection, "chunks", "bytes", row);
                    blob.Write(bytes.Span);
                }
            }

            transaction.Commit();
            return true;
        },
        durably: false,
        cancellation);

    public Task<byte[]?> GetChunkAsync(string sha256, CancellationToken cancellation) =>
        Task.FromResult(Query("SELECT rowid FROM chunks WHERE sha256 = @1", [sha256], ToChunkBytes).FirstOrDefault());

    public IAsyncEnumerable<string> ListChunksAsync(CancellationToken cancellation) => Pages.ReadAsync(
        after => Task.FromResult(
            Query(
                $"SELECT sha256 FROM chunks WHERE sha256 > @1 ORDER BY sha256 LIMIT {Pages.Size}", [after], (_, row) => row.GetString(0))),
        sha256 => sha256,
        afterId: "",
        cancellation);

    public Task DeleteChunkAsync(string sha256, CancellationToken cancellation) =>
        ExecuteAsync("DELETE FROM chunks WHERE sha256 = @1", [sha256], cancellation);

    public Task CompactAsync(Func<Task> outlastWrites, CancellationToken cancellation) =>
        ExecuteAsync("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", [], cancellation);

    public void Dispose()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
        _writing.Dispose();
    }

    private static Document ToDocument(SqliteConnection connection, SqliteDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetInt64(2), (byte[])row[3]);

    // Selecting the column would copy a megabyte twice.
    private static byte[] ToChunkBytes(SqliteConnection connection, SqliteDataReader row)
    {
        using var blob = new SqliteBlob(connection, "chunks", "bytes", row.GetInt64(0), readOnly: true);
        var bytes = GC.AllocateUninitializedArray<byte>((int)blob.Length);
        blob.ReadExactly(bytes);
        return bytes;
    }

    private static T Command<T>(SqliteConnection connection, string sql, object[] values, Func<SqliteCommand, T> execute)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            command.Parameters.AddWithValue($"@{index + 1}", value is ReadOnlyMemory<byte> bytes ? bytes.ToArray() : value);
        }

        return execute(command);
    }

    private List<T> Query<T>(string sql, object[] values, Func<SqliteConnection, SqliteDataReader, T> convert)
    {
        if (!_isPrepared && !File.Exists(path))
        {
            return [];
        }

        return Connected(connection => Command(connection, sql, values, command =>
        {
            using var rows = command.ExecuteReader();
            var items = new List<T>();
            while (rows.Read())
            {
                items.Add(convert(connection, rows));
            }

            return items;
        }));
    }

    private Task<int> ExecuteAsync(string sql, object[] values, CancellationToken cancellation) =>
        WriteAsync(connection => Command(connection, sql, values, command => command.ExecuteNonQuery()), durably: false, cancellation);

    private async Task<T> WriteAsync<T>(Func<SqliteConnection, T> write, bool durably, CancellationToken cancellation)
    {
        await _writing.WaitAsync(cancellation);
        try
        {
            return Connected(connection =>
            {
                var pragmas =
                    $"PRAGMA synchronous = {(durably ? "FULL" : "NORMAL")}; PRAGMA busy_timeout = 60000; PRAGMA secure_delete = ON";
                Command(connection, pragmas, [], command => command.ExecuteNonQuery());
                return write(connection);
            });
        }
        finally
        {
            _writing.Release();
        }
    }

    private T Connected<T>(Func<SqliteConnection, T> work)
    {
        try
        {
            Prepare();
            using var connection = new SqliteConnection(_connectionString);
            connection.Open();
            return work(connection);
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            var fault = new StoreUnavailableException($"{path}: the store cannot be used ({error.Message})", error);
            _firstFault.TrySetResult(fault);
            throw fault;
        }
    }

    private void Prepare()
    {
        lock (_preparing)
        {
            if (_isPrepared)
            {
                return;
            }

            new FileInfo(path).Directory?.Create();
            using var connection = new SqliteConnection(_connectionString);
            connection.Open();
            var version = Command(connection, "PRAGMA user_version", [], command => (long?)command.ExecuteScalar() ?? 0);
            StoreFormat.Check(version, path);
            if (version == 0)
            {
                Command(connection, Schema, [], command => command.ExecuteNonQuery());
            }

            _isPrepared = true;
        }
    }
}
