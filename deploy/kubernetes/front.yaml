apiVersion: apps/v1
kind: Deployment
metadata:
  name: shiftwright-front
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  selector:
    matchLabels: {app: shiftwright-front}
  template:
    metadata:
      labels: {app: shiftwright-front}
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      enableServiceLinks: false # they would add SHIFTWRIGHT_* variables
      shareProcessNamespace: true # the pod's own first process then reaps orphans
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        # Apart from the service, so that no probe cuts a long migration short, and one that fails stops the rollout.
        - name: migrate
          image: shiftwright
          args: [migrate]
          env:
            - name: SHIFTWRIGHT_DATABASE_URL
              valueFrom: {secretKeyRef: {name: shiftwright, key: database-url}}
          resources:
            requests: {cpu: 100m, memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
      containers:
        - name: front
          image: shiftwright
          args: [api, --host, 0.0.0.0]
          envFrom:
            - configMapRef: {name: shiftwright}
          env:
            - name: SHIFTWRIGHT_DATABASE_URL
              valueFrom: {secretKeyRef: {name: shiftwright, key: database-url}}
            - name: REDIS_PASSWORD
              valueFrom: {secretKeyRef: {name: shiftwright, key: redis-password}}
            - name: SHIFTWRIGHT_BROKER_URL
              value: redis://:$(REDIS_PASSWORD)@shiftwright-redis:6379/0
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          ports:
            - {name: http, containerPort: 8000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          livenessProbe: # asks nothing of the database: a restart would not bring that back
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            preStop: # keep answering until the Service has stopped sending requests here
              exec: {command: [sleep, "5"]}
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: shiftwright
spec:
  selector: {app: shiftwright-front}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: shiftwright-front
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: shiftwright-front}
