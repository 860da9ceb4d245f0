using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Extensions;
using Microsoft.OpenApi.Models;
using Swashbuckle.AspNetCore.Swagger;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Biomech.Gateway.Api;

/// <summary>The OpenAPI document of the JSON routes, made from the contracts.</summary>
internal static class OpenApiRoute
{
    private const string Document = "v1";
    private const string Scheme = "token";

    public static IServiceCollection AddOpenApiDocument(this IServiceCollection services) =>
        services.AddEndpointsApiExplorer().AddGrpcSwagger().AddSwaggerGen(Configure);

    public static void MapOpenApiDocument(this IEndpointRouteBuilder routes) => routes.MapGet(
        "/v1/openapi.json",
        (ISwaggerProvider documents) =>
            Results.Text(documents.GetSwagger(Document).SerializeAsJson(OpenApiSpecVersion.OpenApi3_0), "application/json"));

    private static void Configure(SwaggerGenOptions api)
    {
        api.SwaggerDoc(Document, new OpenApiInfo { Title = "Biomech Services", Version = Document });
        api.DocInclusionPredicate((_, route) => route.RelativePath?.StartsWith("v1/", StringComparison.Ordinal) == true);
        api.CustomSchemaIds(type => type.FullName?.Split('.')[^1].Replace("+Types+", "", StringComparison.Ordinal));
        api.CustomOperationIds(route =>
            route.ActionDescriptor.EndpointMetadata.OfType<GrpcJsonTranscodingMetadata>().FirstOrDefault()?.MethodDescriptor.Name);
        api.AddSecurityDefinition(Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        var token = new OpenApiSecurityScheme { Reference = new OpenApiReference { Type = ReferenceType.SecurityScheme, Id = Scheme } };
        api.AddSecurityRequirement(new OpenApiSecurityRequirement { [token] = [] });
    }
}
