CREATE TABLE "Archive" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "snapshot" JSON NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAt" TIMESTAMPTZ(3),
    "dueAt" TIMESTAMPTZ(3),

    CONSTRAINT "Archive_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Archive_organizationId_createdAt_id_idx" ON "Archive"("organizationId", "createdAt", "id");
CREATE INDEX "Archive_organizationId_endedAt_idx" ON "Archive"("organizationId", "endedAt");
CREATE INDEX "Archive_dueAt_idx" ON "Archive"("dueAt");

CREATE TABLE "ArchiveSchedule" (
    "organizationId" UUID NOT NULL,
    "frequency" TEXT,
    "timeZone" TEXT NOT NULL,
    "partBytes" INTEGER NOT NULL,
    "nextFrom" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3),

    CONSTRAINT "ArchiveSchedule_pkey" PRIMARY KEY ("organizationId")
);

CREATE INDEX "ArchiveSchedule_dueAt_idx" ON "ArchiveSchedule"("dueAt");
