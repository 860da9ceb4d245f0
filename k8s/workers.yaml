# What they have in common is in service-defaults.yaml.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: synchronizer
  labels: {app.kubernetes.io/name: synchronizer}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: synchronizer}
  template:
    metadata:
      labels: {app.kubernetes.io/name: synchronizer}
    spec:
      containers:
        - name: service
          image: biomech/synchronizer:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 2Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kinematics
  labels: {app.kubernetes.io/name: kinematics}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: kinematics}
  template:
    metadata:
      labels: {app.kubernetes.io/name: kinematics}
    spec:
      containers:
        - name: service
          image: biomech/kinematics:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 2Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: emg-processing
  labels: {app.kubernetes.io/name: emg-processing}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: emg-processing}
  template:
    metadata:
      labels: {app.kubernetes.io/name: emg-processing}
    spec:
      containers:
        - name: service
          image: biomech/emg-processing:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 4Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: synergy-analysis
  labels: {app.kubernetes.io/name: synergy-analysis}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: synergy-analysis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: synergy-analysis}
    spec:
      containers:
        - name: service
          image: biomech/synergy-analysis:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 2Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: statistics
  labels: {app.kubernetes.io/name: statistics}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: statistics}
  template:
    metadata:
      labels: {app.kubernetes.io/name: statistics}
    spec:
      containers:
        - name: service
          image: biomech/statistics:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 4Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: report
  labels: {app.kubernetes.io/name: report}
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: report}
  template:
    metadata:
      labels: {app.kubernetes.io/name: report}
    spec:
      containers:
        - name: service
          image: biomech/report:0.1.0
          ports: [{name: http, containerPort: 8080}]
          env:
            - {name: Worker__Concurrency, value: "2"}
            - {name: Worker__Threads, value: "1"}
          resources:
            requests: {cpu: "500m", memory: 512Mi}
            limits: {memory: 4Gi}
