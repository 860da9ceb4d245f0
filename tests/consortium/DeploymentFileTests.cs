using System.Text.RegularExpressions;
using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.Testing;
using k8s;
using k8s.Models;
using YamlDotNet.RepresentationModel;

namespace Biomech.Consortium.Tests;

/// <summary>Holds docker-compose.yml, the Dockerfile and k8s/ to the code, without an engine or a cluster.</summary>
public sealed class DeploymentFileTests
{
    private static readonly Dictionary<string, Type> Sections = new()
    {
        ["Worker"] = Named("Biomech.Hosting.Steps.WorkerOptions, Biomech.Hosting"),
        ["Planner"] = Named("Biomech.Gateway.Planning.PlannerOptions, Biomech.Gateway"),
        ["Gateway"] = Named("Biomech.Gateway.GatewayOptions, Biomech.Gateway"),
        ["Agent"] = Named("Biomech.AcquisitionAgent.AgentOptions, Biomech.AcquisitionAgent"),
        ["Oidc"] = Named("Biomech.Gateway.Access.OidcOptions, Biomech.Gateway"),
    };

    private static readonly string[] Manifests =
        [.. Directory.GetFiles(Repository.PathOf("k8s"), "*.yaml").SelectMany(file => File.ReadAllText(file).Split("\n---\n"))];

    private static readonly List<V1Deployment> Deployments =
        [.. OfKind("Deployment").Select(yaml => KubernetesYaml.Deserialize<V1Deployment>(yaml, strict: true))];

    private static V1PodSpec Defaults => Deployments.Single(deployment => deployment.Metadata.Name == "every-service").Spec.Template.Spec;

    [Fact]
    public void Services_AreAllDeployedAtThisVersion()
    {
        var version = typeof(ServiceHost).Assembly.GetName().Version.ToString(3);
        var central = ServiceNames.Workers.Append(ServiceNames.Gateway).ToList();
        var built = Regex.Matches(Repository.Text("docker-compose.yml"), @"SERVICE: ([\w-]+)").Select(match => match.Groups[1].Value);

        Assert.Equal(
            central.Select(service => $"biomech/{service}:{version}").Order(),
            Deployments.Select(deployment => deployment.Spec.Template.Spec.Containers.Single().Image).OfType<string>().Order());
        Assert.Equal(central.Concat([ServiceNames.AcquisitionAgent, "cli"]).Order(), built.Order());
        Assert.Equal(2, KubernetesYaml.Deserialize<V1Service>(OfKind("Service").Single(), strict: true).Spec.Ports.Count);
        var ingresses = OfKind("Ingress").Select(yaml => KubernetesYaml.Deserialize<V1Ingress>(yaml, strict: true));
        Assert.Equal(["http", "grpc"], ingresses.Select(ingress => ingress.Spec.Rules[0].Http.Paths[0].Backend.Service.Port.Name));
    }

    [Fact]
    public void Settings_InDeploymentFilesAndTheManual_AreThoseOfTheCode()
    {
        var files = string.Concat(
            [Repository.Text("docker-compose.yml"), Repository.Text("Dockerfile"), Repository.Text("docs/operations.md"), .. Manifests]);
        var used = Regex.Matches(files, @"\b[A-Z]\w*?__\w+").Select(match => match.Value)
            .Where(name => !name.StartsWith("Kestrel__", StringComparison.Ordinal));
        var known = Sections.SelectMany(section => section.Value.GetProperties().Select(property => $"{section.Key}__{property.Name}"))
            .Concat(["ConnectionStrings__RabbitMq", "ConnectionStrings__MongoDb", "Store__Path"]);

        Assert.Equal(known.Order(), used.Distinct().Order());
    }

    [Fact]
    public void Scaler_WatchesTheQueueAndTheDeploymentOfSourceSeparation()
    {
        var (scaler, authentication) = (Parse(OfKind("ScaledObject").Single())["spec"], Parse(OfKind("TriggerAuthentication").Single()));
        var trigger = scaler["triggers"][0];

        Assert.Equal(ServiceNames.QueueOf(ServiceNames.SourceSeparation), (string)trigger["metadata"]["queueName"]);
        Assert.Equal("http", (string)trigger["metadata"]["protocol"]);
        Assert.Equal((string)authentication["metadata"]["name"], (string)trigger["authenticationRef"]["name"]);
        Assert.Null(Deployments.Single(deployment => deployment.Metadata.Name == (string)scaler["scaleTargetRef"]["name"]).Spec.Replicas);
    }

    [Fact]
    public void TimeLimits_LetEveryStepEndBeforeAnythingGivesUpOnIt()
    {
        const double brokersTimeoutSeconds = 30 * 60;
        var worker = Activator.CreateInstance(Sections["Worker"]);
        double Default(string option) => (double)Sections["Worker"].GetProperty(option).GetValue(worker);
        var composeSeconds = 60 * Results.Number(
            Regex.Match(Repository.Text("docker-compose.yml"), @"stop_grace_period: (\d+)m").Groups[1].Value);

        Assert.InRange(Default("StepLimitSeconds"), 1, Math.Min(Default("DrainSeconds"), brokersTimeoutSeconds) - 1);
        Assert.InRange(Default("DrainSeconds") + 10, 1, Math.Min(Defaults.TerminationGracePeriodSeconds.Value, composeSeconds) - 1);
    }

    [Fact]
    public void Pods_AreProbedAndUnprivilegedAndGetSecretsByReference()
    {
        var container = Defaults.Containers.Single();

        Assert.Equal(
            ($"/health/{Health.Live}", $"/health/{Health.Ready}"),
            (container.LivenessProbe.HttpGet.Path, container.ReadinessProbe.HttpGet.Path));
        Assert.True(Defaults.SecurityContext.RunAsNonRoot);
        Assert.Matches(@"(?m)^USER \$APP_UID$", Repository.Text("Dockerfile"));
        Assert.All(container.Env, variable => Assert.NotNull(variable.ValueFrom.SecretKeyRef));
        Assert.All(
            Deployments.Select(deployment => deployment.Spec.Template.Spec.Containers.Single()).Where(own => own.Image is not null),
            own => Assert.True(own.Name == container.Name && own.Ports[0].Name == "http" && own.Resources.Limits.ContainsKey("memory")));
    }

    [Fact]
    public void ImageContext_AdmitsOnlyTheSource()
    {
        var rules = Repository.Text(".dockerignore").Split('\n').Where(line => line is not ("" or ['#', ..])).ToList();

        Assert.Equal("*", rules[0]);
        Assert.Equal(["!contracts", "!services"], rules.Where(rule => Directory.Exists(Repository.PathOf(rule.TrimStart('!')))));
    }

    private static Type Named(string name) => Type.GetType(name, throwOnError: true);

    private static IEnumerable<string> OfKind(string kind) => Manifests.Where(yaml => (string)Parse(yaml)["kind"] == kind);

    private static YamlNode Parse(string text)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(text));
        return yaml.Documents[0].RootNode;
    }
}
