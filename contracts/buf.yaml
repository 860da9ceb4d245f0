version: v2
lint:
  use:
    - STANDARD
breaking:
  use:
    - FILE
  ignore_only:
    # A setting's default may improve, along with the version of the step that reads it.
    FIELD_SAME_DEFAULT:
      - biomech/v1/kinematics_settings.proto
