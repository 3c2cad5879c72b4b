CREATE TABLE "Need" (
    "thing" TEXT NOT NULL,
    "holder" UUID NOT NULL,
    "until" TIMESTAMPTZ(3),
    CONSTRAINT "Need_pkey" PRIMARY KEY ("thing", "holder")
);
