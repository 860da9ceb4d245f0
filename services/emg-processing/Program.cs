using Biomech.Contracts.Steps;
using Biomech.EmgProcessing;
using Biomech.Hosting;

await ServiceHost.RunAsync(args, ServiceNames.EmgProcessing, services => services.AddEmgProcessing());
