import type { Findings } from '../../../core/diagnostics/diagnostic';
import type { NamedSchema, Validation } from '../../../core/diagnostics/validation';
import { addDependency, type FileDependencies } from '../../resources/dependencies';
import type { Input } from '../../resources/input';
import { namedSchemas } from '../../schemas/named-schemas';
import type { ValidateOptions } from '../../schemas/options';
import { fileName } from '../../../shared/file-name';
import type { SchemaChoice, SchemaStatus } from '../../../shared/query-views';
import type { DocumentViews } from '../documents/document-views';
import { describeFailure } from '../../failure';
import { JobSlot } from '../jobs/job-slot';
import type { TaskHost } from './task';

type Outcome = Pick<SchemaStatus, 'verdict' | 'summary'> & { readonly findings?: Findings };

const NOTHING: Outcome = { verdict: undefined, summary: '' };

/** Validates a well-formed document against the schema that it names, or that the user chose. */
export class SchemaCheck {
  /** The schema files that were read. Whoever watches them takes them out. */
  readonly dependencies: FileDependencies = new Map();
  private choice: SchemaChoice = { use: 'named' };
  private named: readonly NamedSchema[] = [];
  private outcome = NOTHING;
  private readonly slot: JobSlot;
  private stop: AbortController | undefined;

  constructor(
    private readonly host: TaskHost,
    private readonly document: { input: Input; views: DocumentViews } | undefined,
  ) {
    this.slot = new JobSlot(host);
  }

  get status(): SchemaStatus {
    const { choice, named } = this;
    const { verdict, summary, findings } = this.outcome;
    const { errorCount = 0, warningCount = 0 } = findings ?? {};
    return { choice, named, verdict, summary, errorCount, warningCount };
  }

  async apply(choice: SchemaChoice): Promise<void> {
    this.stop?.abort();
    this.slot.drop();
    const { signal } = (this.stop = new AbortController());
    this.choice = choice;
    this.show(NOTHING);
    try {
      const outcome = await this.validate(signal);
      if (!signal.aborted) this.show(outcome);
    } catch (error) {
      if (signal.aborted) return;
      this.show(notValidated(describeFailure(error)));
    }
  }

  cancel(): void {
    if (this.outcome.verdict !== 'running') return;
    this.stop?.abort();
    this.slot.drop();
    this.show({ verdict: 'cancelled', summary: 'not validated: cancelled' });
  }

  private async validate(signal: AbortSignal): Promise<Outcome> {
    const request = await this.host.whenRead();
    if (!request || !this.document || signal.aborted) return NOTHING;
    const { choice } = this;
    const { input, views } = this.document;
    const { limits, externalEntities, catalogs } = request.settings;
    this.named = namedSchemas(views.reader, input.path, { catalogs });
    const isWellFormed = views.index.complete && views.findings?.errorCount === 0;
    if (!isWellFormed || choice.use === 'none') return NOTHING;
    if (choice.use !== 'file' && this.named.length === 0) return NOTHING;
    const refused = this.named.find((schema) => schema.refused !== undefined);
    // Countless documents name a schema on the web. That is no fault, so it is not listed as one.
    if (choice.use === 'named' && refused) {
      const name = refused.address ? fileName(refused.address) : 'the schema';
      return { verdict: 'schema-not-read', summary: `not validated: ${name} was not read` };
    }
    const options: ValidateOptions = {
      schemas: choice.use === 'file' ? [choice.path] : undefined,
      useFilesBeside: choice.use === 'beside',
      catalogs,
      externalEntities,
      limits,
    };
    this.show({ verdict: 'running', summary: 'validating…' });
    if (choice.use === 'file') addDependency(this.dependencies, choice.path);
    const onReport = (read: FileDependencies): void => {
      for (const [path, tag] of read) this.dependencies.set(path, tag);
    };
    const { descriptor } = input;
    const outcome = await this.slot.run('validate', { descriptor, options }, { onReport });
    if (outcome.type === 'failed') return notValidated(outcome.message);
    return outcome.type === 'done' ? outcomeOf(outcome.result) : NOTHING;
  }

  private show(outcome: Outcome): void {
    if (outcome.findings !== this.outcome.findings)
      this.document?.views.addValidity(outcome.findings);
    this.outcome = outcome;
    this.host.onChange();
  }
}

function notValidated(reason: string): Outcome {
  return { verdict: 'incomplete', summary: `not validated: ${reason}` };
}

/** Being large is no fault of a document either. */
function outcomeOf({ verdict, summary, findings }: Validation): Outcome {
  return { verdict, summary, findings: verdict === 'too-large' ? undefined : findings };
}
