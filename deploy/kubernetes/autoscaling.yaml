# The backlog is in SQL. Redis holds a few wake-up calls however much waits, so its length says nothing.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: shiftwright-worker
spec:
  scaleTargetRef: {name: shiftwright-worker}
  minReplicaCount: 1 # workers also send webhooks and move plans on
  maxReplicaCount: 8
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleUp: {stabilizationWindowSeconds: 30} # a quick sweep is over before a new pod could start
        scaleDown: {stabilizationWindowSeconds: 300}
  triggers:
    - type: postgresql
      authenticationRef: {name: shiftwright-database}
      metadata:
        targetQueryValue: "2" # a pod's --workers
        # Running work counts too, or busy pods would be removed once the queue is empty.
        # Scenarios are counted by their batch: they have no row until a worker reaches them.
        query: >-
          SELECT
          (SELECT count(*) FROM jobs WHERE batch_id IS NULL AND state IN ('queued', 'running'))
          + (SELECT coalesce(sum(total - done - failed - cancelled), 0) FROM batches WHERE state IN ('queued', 'running'))
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: shiftwright-database
spec:
  secretTargetRef:
    - {parameter: connection, name: shiftwright, key: database-url}
