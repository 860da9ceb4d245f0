using System.Reflection;
using System.Xml.Linq;
using Biomech.Cli.Local;
using Biomech.Contracts.Settings;
using Biomech.Contracts.Steps;
using Biomech.Contracts.V1;
using Biomech.Hosting.Steps;
using Biomech.Testing;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;

namespace Biomech.EndToEnd.Tests;

public sealed class ArchitectureTests
{
    private static readonly string[] Services = [ServiceNames.AcquisitionAgent, ServiceNames.Gateway, .. ServiceNames.Workers];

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
        using var services = new ServiceCollection().AddAllWorkers().BuildServiceProvider();
        var steps = services.GetServices<IStep>().ToList();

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
            Assert.Null(Record.Exception(() => SettingsLayers.Select(defaults, step.Settings)));
        }
    }

    [Fact]
    public void Types_OutsideTheContracts_AreNotPublic()
    {
        var assemblies = Directory.GetFiles(AppContext.BaseDirectory, "*.dll").Select(Path.GetFileNameWithoutExtension)
            .Where(name => name.StartsWith("biomech", StringComparison.OrdinalIgnoreCase)
                && !name.Contains("Test") && name != "Biomech.Contracts")
            .Select(Assembly.Load).ToList();

        Assert.InRange(assemblies.Count, Services.Length, int.MaxValue);
        Assert.DoesNotContain(
            assemblies.SelectMany(assembly => assembly.GetExportedTypes()), type =>
                !type.IsAssignableTo(typeof(IComponent)) && type.Name is not ("_Imports" or "Program"));
    }
}
