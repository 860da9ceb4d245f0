using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Testing;
using Microsoft.AspNetCore.Components;

namespace Biomech.EndToEnd.Tests;

public sealed class ArchitectureTests
{
    private static readonly string[] Services = [ServiceNames.AcquisitionAgent, ServiceNames.Gateway, .. ServiceNames.Workers];

    private static readonly string[] Libraries =
        ["Biomech.Contracts", "Biomech.Numerics", "Biomech.Formats", "Biomech.Hosting", "Biomech.Simulation"];

    private static readonly string[] BenchmarkedInProcess =
        ["Biomech.Kinematics", "Biomech.SourceSeparation", "Biomech.SynergyAnalysis", "Biomech.Statistics"];

    [Fact]
    public void Projects_ButTheCommandLine_ReferenceNoService()
    {
        static string FolderOf(string project) => Path.GetFileName(Path.GetDirectoryName(project));
        var projects = Directory.GetFiles(Repository.PathOf("services"), "*.csproj", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Repository.PathOf("contracts"), "*.csproj"));
        var referenced = projects.ToDictionary(
            FolderOf,
            project => XDocument.Load(project).Descendants().Select(item => (string)item.Attribute("Include")).OfType<string>()
                .SelectMany(include => include.Split('/', '\\')).Intersect(Services).Order().ToList());

        Assert.Equal(Services.Order(), referenced["cli"]);
        Assert.Empty(Services.Except(referenced.Keys));
        Assert.All(referenced.Where(project => project.Key != "cli"), project => Assert.Empty(project.Value));
    }

    [Fact]
    public void Steps_OfTheCatalog_AreEachImplementedOnceInTheirOwnService()
    {
        var steps = Workers.Steps;

        Assert.Equal(StepCatalog.All.Select(step => step.Id).Order(), steps.Select(step => step.Definition.Id).Order());
        Assert.All(steps, step => Assert.Equal(
            $"biomech.{step.Definition.Service.Replace("-", "")}", step.GetType().Assembly.GetName().Name, ignoreCase: true));
    }

    [Fact]
    public void Steps_OfTheCatalog_ComeAfterWhatTheyReadAndNameRealSettings()
    {
        var defaults = SettingsLayers.WithDefaults(new AnalysisSettings());
        foreach (var (index, step) in StepCatalog.All.Index())
        {
            Assert.Empty(step.Needs.Concat(step.Uses).Except(StepCatalog.All.Take(index)));
            Assert.Null(Record.Exception(() => SettingsLayers.Select(defaults, step)));
        }
    }

    [Fact]
    public void Types_OfAService_AreNotPublic()
    {
        var services = ProductAssemblies().Where(assembly => !Libraries.Contains(assembly.GetName().Name)).ToList();

        Assert.Equal(Services.Length + 1, services.Count);
        Assert.DoesNotContain(
            services.SelectMany(assembly => assembly.GetExportedTypes()),
            type => !type.IsAssignableTo(typeof(IComponent)) && type.Name is not ("_Imports" or "Program"));
    }

    [Fact]
    public void Internals_AreOpenOnlyToOwnTestsAndTheCommandLine() => Assert.All(ProductAssemblies(), assembly =>
    {
        var name = assembly.GetName().Name;
        string[] allowed = name switch
        {
            "biomech" => ["Biomech.EndToEnd.Tests", "Biomech.Consortium.Tests", "Biomech.Testing.Servers"],
            _ when BenchmarkedInProcess.Contains(name) => [$"{name}.Tests", "biomech", "Biomech.Benchmarks"],
            _ => [$"{name}.Tests", "biomech"],
        };

        var friends = assembly.GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);
        Assert.Equal(allowed.Order(), friends.Order());
    });

    [Fact]
    public void CommandLine_ReachesPlanningAndRunsOnlyThroughTheEntryClass()
    {
        using var file = new PEReader(File.OpenRead(Assembly.Load("biomech").Location));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => metadata.GetString(type.Namespace)).ToList();

        Assert.Contains("Biomech.Gateway", used);
        Assert.Empty(used.Intersect(["Biomech.Gateway.Planning", "Biomech.Gateway.Runs", "Biomech.Gateway.Studies"]));
    }

    // The build enforces every rule of style but this one.
    [Fact]
    public void Usings_AreSortedWithSystemFirst()
    {
        string[] folders = ["contracts", "services", "tests"];
        var files = folders.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories));

        Assert.All(files, file =>
        {
            var names = Regex.Matches(File.ReadAllText(file), @"(?m)^using ([\w.]+);").Select(match => match.Groups[1].Value).ToList();
            var sorted = names.OrderBy(name => name.Split('.')[0] != "System").ThenBy(name => name, StringComparer.OrdinalIgnoreCase);
            Assert.Equal(sorted, names);
        });
    }

    private static IEnumerable<Assembly> ProductAssemblies() => Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
        .Select(Path.GetFileNameWithoutExtension)
        .Where(name => name.StartsWith("biomech", StringComparison.OrdinalIgnoreCase) && !name.Contains("Test"))
        .Select(Assembly.Load);
}
