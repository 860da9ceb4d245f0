using Biomech.Contracts.V1;
using Grpc.Core;

namespace Biomech.Gateway.Access;

/// <summary>What each role may do.</summary>
internal static class Permissions
{
    extension(Caller caller)
    {
        /// <summary>The only site whose data the caller may see, or null for all.</summary>
        public string? OwnSite => caller.Role is Role.Analyst or Role.Admin ? null : caller.Site;

        public bool MaySee(string site) => caller.OwnSite is null || caller.OwnSite == site;

        public bool MayRead(Study study) => caller.Role == Role.Site
            ? caller.MayUpload(study.Name) && study.Sites.Contains(caller.Site)
            : caller.MayAnalyse(study.Name);

        public bool MayAnalyse(string study) =>
            caller.Role == Role.Admin || (caller.Role == Role.Analyst && caller.Studies.Contains(study));

        public bool MayUpload(string study) =>
            caller.Role == Role.Admin || (caller.Role == Role.Site && (caller.Studies.Count == 0 || caller.Studies.Contains(study)));

        public void RequireAdmin() => Require(caller.Role == Role.Admin, "This needs an admin's token.");

        public void RequireAnalyst(string study) =>
            Require(caller.MayAnalyse(study), $"This needs the token of an analyst of study '{study}', or an admin's.");

        public void RequireUploader(string study, string site)
        {
            Require(caller.MayUpload(study), $"This token may not upload to study '{study}'; use a site's token for that study.");
            Require(caller.MaySee(site), $"The participant is at site '{site}', but this token is for site '{caller.Site}'.");
        }

        /// <summary>What is wrong with the combination of role, site and studies, or null.</summary>
        public string? Fault => caller switch
        {
            { Name: "" } => "name the person or machine that holds it",
            { Role: Role.Site, Site: "" } => "the site role needs a site",
            { Role: Role.Analyst, Studies.Count: 0 } => "the analyst role needs at least one study",
            { Role: Role.Analyst or Role.Admin, Site: not "" } => "only the site role is limited to a site",
            { Role: Role.Admin, Studies.Count: > 0 } => "an admin cannot be limited to studies",
            { Role: Role.Site or Role.Analyst or Role.Admin } => null,
            _ => "the role must be site, analyst or admin",
        };
    }

    private static void Require(bool isAllowed, string message)
    {
        if (!isAllowed)
        {
            throw Refusal.Of(StatusCode.PermissionDenied, message);
        }
    }
}
