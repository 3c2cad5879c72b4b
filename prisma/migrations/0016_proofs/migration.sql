CREATE TABLE "Proof" (
    "id" UUID NOT NULL PRIMARY KEY,
    "organizationId" UUID NOT NULL,
    "subjectId" UUID,
    "hash" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3)
);
CREATE INDEX "Proof_organizationId_createdAt_id_idx" ON "Proof"("organizationId", "createdAt", "id");
CREATE INDEX "Proof_subjectId_idx" ON "Proof"("subjectId");
CREATE INDEX "Proof_hash_idx" ON "Proof"("hash");
CREATE INDEX "Proof_dueAt_idx" ON "Proof"("dueAt");
