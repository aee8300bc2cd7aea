import { Router } from 'express';
import { type Binding, ResponseStatusException } from 'express-databinder';
import { onViolation } from '../database/violations';
import { ById, mustExist } from '../http/by-id';
import { Product, ProductChanges, ProductSearch } from './product';
import { mediaTypeOf, ProductImage } from './product-image';
import type { ProductRepository } from './product-repository';
import { rejectStock, stockRule } from './stock-rule';

// Tighter than the defaults, as the form is one image. ProductImage has the store's rule on size.
const UPLOAD_LIMITS = { fileBytes: 5 * 1024 * 1024, files: 1, formKeys: 10, depth: 1 };

/** The routes for products and their images. */
export function productController(binding: Binding, products: ProductRepository): Router {
  const { body, form, params, query } = binding.controller({
    initBinder(binder) {
      binder.addValidators(stockRule(products));
    },
  });
  const exists = mustExist(products);
  const router = Router();

  router.get('/', query(ProductSearch), async (req, res) => {
    res.json(await products.search(req.query));
  });

  router.post('/', body(Product), async (req, res) => {
    const product = await products.create(req.body);
    res.status(201).location(`${req.baseUrl}/${product.id}`).json(product);
  });

  router.get('/:id', params(ById), exists, async (req, res) => {
    res.json(await products.find(req.params.id));
  });

  router.patch('/:id', params(ById), exists, body(ProductChanges), async (req, res) => {
    res.json(await products.update(req.params.id, req.body));
  });

  router.get('/:id/image', params(ById), async (req, res) => {
    const image = await products.findImage(req.params.id);
    if (!image) throw new ResponseStatusException(404);
    res.type(image.mediaType).send(image.content);
  });

  router.post(
    '/:id/image',
    params(ById),
    exists,
    form(ProductImage, { limits: UPLOAD_LIMITS }),
    async (req, res) => {
      // Neither the file's name nor the type that the client gave is kept.
      const { image } = req.body;
      const mediaType = mediaTypeOf(image)!;
      await products.saveImage(req.params.id, { mediaType, content: image.buffer });
      const url = `${req.baseUrl}/${req.params.id}/image`;
      res.status(201).location(url).json({ url, mediaType, size: image.size });
    },
  );

  router.use(onViolation('stock_limit', rejectStock));
  return router;
}
