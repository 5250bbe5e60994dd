// The content security policy forbids generated code, so zod must not try it. This runs before any schema is built.
import { z } from 'zod';

z.config({ jitless: true });
