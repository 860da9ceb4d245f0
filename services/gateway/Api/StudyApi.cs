using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Studies;
using Grpc.Core;

namespace Biomech.Gateway.Api;

internal sealed class StudyApi(StudyManager studies, CorrectionManager corrections, DefinitionManager definitions, Verdicts verdicts)
    : StudyService.StudyServiceBase
{
    public override async Task<ListStudiesResponse> ListStudies(ListStudiesRequest request, ServerCallContext context) =>
        new() { Studies = { await studies.ListAsync(context.Caller, context.CancellationToken) } };

    public override Task<ListRecordingsResponse> ListRecordings(ListRecordingsRequest request, ServerCallContext context) =>
        studies.ListRecordingsAsync(context.Caller, request, context.CancellationToken);

    public override async Task<EditRecordingResponse> EditRecording(EditRecordingRequest request, ServerCallContext context) =>
        new() { Entry = await studies.EditAsync(context.Caller, request, context.CancellationToken) };

    public override async Task<WithdrawRecordingResponse> WithdrawRecording(WithdrawRecordingRequest request, ServerCallContext context) =>
        new() { Entry = await corrections.WithdrawAsync(context.Caller, request, context.CancellationToken) };

    public override async Task<RestoreRecordingResponse> RestoreRecording(RestoreRecordingRequest request, ServerCallContext context) =>
        new() { Entry = await corrections.RestoreAsync(context.Caller, request, context.CancellationToken) };

    public override async Task<RenameRecordingResponse> RenameRecording(RenameRecordingRequest request, ServerCallContext context) =>
        new() { Entry = await corrections.RenameAsync(context.Caller, request, context.CancellationToken) };

    public override Task<GetVerdictResponse> GetVerdict(GetVerdictRequest request, ServerCallContext context) =>
        verdicts.GetAsync(context.Caller, request.Study, request.Recording, context.CancellationToken);

    public override Task<DefineStudyResponse> DefineStudy(DefineStudyRequest request, ServerCallContext context) =>
        definitions.DefineAsync(context.Caller, request, context.CancellationToken);

    public override async Task<ListDefinitionsResponse> ListDefinitions(ListDefinitionsRequest request, ServerCallContext context) =>
        new() { Versions = { await definitions.ListAsync(context.Caller, request.Study, context.CancellationToken) } };
}
