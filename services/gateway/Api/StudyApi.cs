using Biomech.Contracts.V1;
using Biomech.Gateway.Access;
using Biomech.Gateway.Studies;
using Grpc.Core;

namespace Biomech.Gateway.Api;

internal sealed class StudyApi(StudyManager studies) : StudyService.StudyServiceBase
{
    public override async Task<ListStudiesResponse> ListStudies(ListStudiesRequest request, ServerCallContext context) =>
        new() { Studies = { await studies.ListAsync(context.Caller, context.CancellationToken) } };

    public override Task<ListRecordingsResponse> ListRecordings(ListRecordingsRequest request, ServerCallContext context) =>
        studies.ListRecordingsAsync(context.Caller, request, context.CancellationToken);

    public override async Task<EditRecordingResponse> EditRecording(EditRecordingRequest request, ServerCallContext context) =>
        new() { Entry = await studies.EditAsync(context.Caller, request, context.CancellationToken) };
}
