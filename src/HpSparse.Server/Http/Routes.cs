using System.Net.Mime;
using HpSparse.Server.Models;
using HpSparse.Server.Storage;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace HpSparse.Server.Http;

/// <summary>Every route, with what the OpenAPI document says of it.</summary>
internal static class Routes
{
    public const string Health = "/health", Ready = "/health/ready";

    public static void Map(WebApplication server)
    {
        var models = server.Services.GetRequiredService<ModelRoutes>();
        var solves = server.Services.GetRequiredService<SolveRoute>();
        server.MapGet("/models", models.ListAsync).WithSummary("Lists the models.").ProducesProblem(401).ProducesProblem(503);
        RouteGroupBuilder model = server.MapGroup("/models/{name}").ProducesProblem(400).ProducesProblem(401).ProducesProblem(503);

        model.MapPut("", (string name, HttpContext context) => models.PutAsync(name, context))
            .WithSummary("Stores a model: a generator with options as JSON, or a .npy matrix with options in the query.")
            .WithMetadata(new AnyContent(typeof(PutBody)))
            .Produces<ModelBody>(200).Produces<ModelBody>(201)
            .ProducesProblem(408).ProducesProblem(412).ProducesProblem(413).ProducesProblem(429);
        model.MapGet("", (string name, HttpContext context) => models.GetAsync(name, context))
            .WithSummary("Describes a model.")
            .Produces<ModelBody>().ProducesProblem(404);
        model.MapDelete("", (string name, HttpContext context) => models.DeleteAsync(name, context))
            .WithSummary("Deletes a model.")
            .Produces(204).ProducesProblem(404).ProducesProblem(412);
        model.MapPost(
                "/solve", (string name, [AsParameters] SolveQuery query, HttpContext context) => solves.SolveAsync(name, query, context))
            .WithSummary("Solves one problem or a batch, given as JSON or as little-endian doubles.")
            .WithMetadata(new AnyContent(typeof(SolveBody<double?>)))
            .Produces<SolvedBody>().ProducesProblem(404).ProducesProblem(408).ProducesProblem(412).ProducesProblem(413)
            .ProducesProblem(422).ProducesProblem(429).ProducesProblem(504);

        string[] probes = [HttpMethods.Get, HttpMethods.Head];
        server.MapMethods(Health, probes, () => "alive").WithSummary("Answers while the process runs.");
        server.MapMethods(Ready, probes, ReadyAsync)
            .WithSummary("Answers 200 while the silo is a member of its cluster and its store answers.").ProducesProblem(503);
        server.MapOpenApi();
    }

    /// <summary>
    /// Describes the bodies. Declaring them to the router would make it refuse the content type that curl sends by default.
    /// </summary>
    public static async Task DescribeBodyAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        if (context.Description.ActionDescriptor.EndpointMetadata.OfType<AnyContent>().FirstOrDefault() is { } body)
        {
            var content = new Dictionary<string, OpenApiMediaType>
            {
                [MediaTypeNames.Application.Json] = new() { Schema = await context.GetOrCreateSchemaAsync(body.Json, null, cancellation) },
                [Bodies.Binary] = new(),
            };
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
        }
    }

    private static async Task<string> ReadyAsync(
        ModelStore store, Membership membership, ISiloStatusOracle silo, IHostApplicationLifetime lifetime, CancellationToken cancellation)
    {
        await store.PingAsync();
        await membership.RequireAsync(cancellation);
        return silo.CurrentStatus == SiloStatus.Active && !lifetime.ApplicationStopping.IsCancellationRequested
            ? "ready"
            : throw RefusalException.Unavailable("The server is starting or stopping.");
    }

    private sealed record AnyContent(Type Json);
}
