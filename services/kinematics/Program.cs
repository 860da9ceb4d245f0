using Biomech.Contracts.Steps;
using Biomech.Hosting;
using Biomech.Kinematics;

await ServiceHost.RunAsync(args, ServiceNames.Kinematics, services => services.AddKinematics());
