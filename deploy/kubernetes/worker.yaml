# A worker has no port to probe. It restarts its own processes, and if it hangs its leases pass to another.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: shiftwright-worker
spec: # autoscaling.yaml sets the replicas
  selector:
    matchLabels: {app: shiftwright-worker}
  template:
    metadata:
      labels: {app: shiftwright-worker}
    spec:
      terminationGracePeriodSeconds: 30 # on SIGTERM it hands its jobs back, and does not finish them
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
        - name: worker
          image: shiftwright
          args: [worker, --workers, "2"] # the default would be the node's cores, not the pod's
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
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 13Gi} # above 3 x SHIFTWRIGHT_MEMORY_MB, so a greedy job fails and the pod lives
