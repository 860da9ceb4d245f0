using Biomech.Contracts.Steps;
using Biomech.Hosting;

await ServiceHost.RunAsync(args, ServiceNames.Gateway, _ => { });
